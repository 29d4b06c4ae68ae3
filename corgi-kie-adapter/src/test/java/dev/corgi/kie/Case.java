package dev.corgi.kie;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * A rule base among the test resources. Each step inserts its number and fires the rules.
 *
 * @param expected what stock Drools adds to the global {@code out} at each step
 */
public record Case(String folder, String name, Compiler compiler, List<String> expected) {
  /** Reads the {@code expected.tsv} of a folder. */
  public static Stream<Case> allIn(String folder) throws IOException {
    Map<List<String>, Case> cases = new LinkedHashMap<>();
    for (String line : read(folder, "expected.tsv").split("\n")) {
      String[] cells = line.split("\t", -1);
      Compiler compiler = Compiler.valueOf(cells[1].toUpperCase(Locale.ROOT));
      cases
          .computeIfAbsent(
              List.of(cells[0], cells[1]),
              key -> new Case(folder, cells[0], compiler, new ArrayList<>()))
          .expected
          .add(cells[3]);
    }
    return cases.values().stream();
  }

  public KieBase build() throws IOException {
    return compiler.build(read(folder, name + ".drl"));
  }

  public List<String> outputOf(KieSession session) {
    List<String> steps = new ArrayList<>();
    for (int step = 1; step <= expected.size(); step++) {
      List<String> out = new ArrayList<>();
      session.setGlobal("out", out);
      session.insert(step);
      try {
        session.fireAllRules();
      } catch (RuntimeException e) {
        out.add("throws " + e.getClass().getSimpleName());
      }
      steps.add(String.join("|", out));
    }
    return steps;
  }

  private static String read(String folder, String file) throws IOException {
    try (InputStream in = Case.class.getResourceAsStream("/" + folder + "/" + file)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Override
  public String toString() {
    return name + " " + compiler;
  }
}
