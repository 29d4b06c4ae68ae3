package dev.corgi.compare.workload;

import dev.corgi.compare.fork.Meter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * CLIPS, a RETE in C, as a program that times itself. Its memory gets the cap of this JVM's heap.
 */
final class ClipsEntrant implements Entrant {
  private static final String MARK = "result ";

  private final Valentine rule;
  private final List<Object> facts;
  private final boolean all;

  ClipsEntrant(Valentine rule, List<Object> facts, boolean all) {
    this.rule = rule;
    this.facts = facts;
    this.all = all;
  }

  static boolean isInstalled() {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .anyMatch(folder -> new File(folder, "clips").isFile());
  }

  @Override
  public ValentineCase.Fired check() throws IOException {
    String hash = "0";
    for (Valentine.Variable variable : rule.variables()) {
      hash =
          "(mod (+ (* %s %s) ?%s-%s) %s)"
              .formatted(
                  hash,
                  Digest.FACTOR,
                  variable.name(),
                  variable.type() == Staff.Project.class ? "empNum" : "num",
                  Digest.MODULUS);
    }
    String[] result =
        run(
            "(bind ?*count* (+ ?*count* 1)) (bind ?*sum* (+ ?*sum* " + hash + "))",
            "(fill) (run) (printout t \"" + MARK + "\" ?*count* \" \" ?*sum* crlf)");
    return new ValentineCase.Fired(
        Digest.unordered(Long.parseLong(result[0]), Long.parseLong(result[1])), "");
  }

  @Override
  public Meter.Cost measure(long warmUpMillis) throws IOException {
    String[] result =
        run(
            "",
            """
            (bind ?total 0.0) (bind ?runs 0) (bind ?empty (mem-used))
            (while (< ?total %s)
              (reset) (bind ?start (time)) (fill) (run %s)
              (bind ?total (+ ?total (- (time) ?start))) (bind ?runs (+ ?runs 1)))
            (release-mem)
            (printout t "%s" (/ ?total ?runs) " " (- (mem-used) ?empty) crlf)
            """
                .formatted(ValentineCase.MEASURE_MILLIS / 1000.0, all ? -1 : 1, MARK));
    return new Meter.Cost(
        1000 * Double.parseDouble(result[0]), 0, Math.max(0, Long.parseLong(result[1])));
  }

  private String[] run(String consequence, String main) throws IOException {
    Path script = Files.createTempFile("valentine", ".clp");
    try {
      Files.writeString(
          script,
          """
          (defglobal ?*count* = 0 ?*sum* = 0)
          (deftemplate Employee (slot num) (slot homeCity) (slot deptNum))
          (deftemplate Project (slot projNum) (slot empNum))
          (deftemplate Department (slot city) (slot num))
          (defrule valentines %s => %s)
          (deffunction fill () %s)
          (deffunction main () %s)
          (reset)
          (main)
          (exit)
          """
              .formatted(
                  rule.variables().stream()
                      .map(ClipsEntrant::pattern)
                      .collect(Collectors.joining("\n")),
                  consequence,
                  facts.stream().map(ClipsEntrant::assertion).collect(Collectors.joining("\n")),
                  main));
      Process clips =
          new ProcessBuilder(
                  "sh",
                  "-c",
                  "ulimit -v \"$0\"; exec clips -f2 \"$1\"",
                  "" + (Runtime.getRuntime().maxMemory() >> 10),
                  script.toString())
              .redirectErrorStream(true)
              .start();
      List<String> output = clips.inputReader().lines().limit(100).toList();
      clips.destroyForcibly();
      if (output.stream().anyMatch(line -> line.contains("Out of memory"))) {
        throw new OutOfMemoryError("CLIPS");
      }
      return output.stream()
          .filter(line -> line.startsWith(MARK))
          .findFirst()
          .orElseThrow(() -> new IllegalStateException("CLIPS said " + output))
          .substring(MARK.length())
          .split(" ");
    } finally {
      Files.delete(script);
    }
  }

  private static String pattern(Valentine.Variable variable) {
    List<String> fields =
        variable.type() == Staff.Employee.class
            ? List.of("num", "homeCity", "deptNum")
            : variable.type() == Staff.Project.class ? List.of("empNum") : List.of("city", "num");
    StringBuilder pattern = new StringBuilder("(" + variable.type().getSimpleName());
    for (String field : fields) {
      String own = "?" + variable.name() + "-" + field;
      pattern.append(" (").append(field).append(' ').append(own);
      for (Valentine.Test test : variable.tests()) {
        String other =
            test.other() == null
                ? "\"" + test.otherField() + "\""
                : "?" + test.other() + "-" + test.otherField();
        if (test.field().equals(field)) {
          pattern.append(
              switch (test.operator()) {
                case "==" -> "&" + other;
                case "!=" -> "&~" + other;
                default -> "&:(> " + own + " " + other + ")";
              });
        }
      }
      pattern.append(')');
    }
    return pattern.append(')').toString();
  }

  private static String assertion(Object fact) {
    if (fact instanceof Staff.Employee e) {
      return "(assert (Employee (num %s) (homeCity \"%s\") (deptNum %s)))"
          .formatted(e.getNum(), e.getHomeCity(), e.getDeptNum());
    } else if (fact instanceof Staff.Project p) {
      return "(assert (Project (projNum %s) (empNum %s)))".formatted(p.getProjNum(), p.getEmpNum());
    }
    Staff.Department d = (Staff.Department) fact;
    return "(assert (Department (city \"%s\") (num %s)))".formatted(d.getCity(), d.getNum());
  }
}
