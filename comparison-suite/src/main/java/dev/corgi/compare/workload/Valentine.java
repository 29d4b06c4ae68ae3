package dev.corgi.compare.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The paper's rule, in a form from which each engine's own is written. */
public record Valentine(int count, Reading reading) {
  static final String RULE = "valentines";

  /** The two readings of the rule. */
  public enum Reading {
    /** The conditions of the author's benchmark script. */
    PAPER,
    /** The paper's story: the sender is in the department, and every Valentine is junior. */
    PROSE
  }

  /** {@code field operator other.otherField}; without another variable, against a text. */
  record Test(String field, String operator, @Nullable String other, String otherField) {}

  record Variable(String name, Class<?> type, List<Test> tests) {}

  List<Variable> variables() {
    List<Variable> variables = new ArrayList<>();
    variables.add(
        new Variable(
            "d", Staff.Department.class, List.of(new Test("city", "==", null, "Houston"))));
    List<Test> sender = new ArrayList<>(List.of(new Test("homeCity", "!=", "d", "city")));
    if (reading == Reading.PROSE) {
      sender.add(new Test("deptNum", "==", "d", "num"));
    }
    variables.add(new Variable("e", Staff.Employee.class, sender));
    variables.add(
        new Variable("p", Staff.Project.class, List.of(new Test("empNum", "==", "e", "num"))));
    for (int v = 1; v <= count; v++) {
      List<Test> tests =
          new ArrayList<>(
              List.of(
                  new Test("homeCity", "!=", "e", "homeCity"), new Test("num", "!=", "e", "num")));
      if (v == 1 || reading == Reading.PROSE) {
        tests.add(new Test("num", ">", "e", "num"));
      }
      IntStream.range(1, v)
          .forEach(earlier -> tests.add(new Test("num", "!=", "v" + earlier, "num")));
      variables.add(new Variable("v" + v, Staff.Employee.class, tests));
    }
    return variables;
  }

  public String drl() {
    String imports =
        variables().stream()
            .map(v -> "import " + v.type.getCanonicalName() + ";\n")
            .distinct()
            .collect(Collectors.joining());
    String patterns =
        variables().stream()
            .map(
                v ->
                    "    $%s : %s(%s)\n"
                        .formatted(
                            v.name,
                            v.type.getSimpleName(),
                            v.tests.stream().map(Valentine::drl).collect(Collectors.joining(", "))))
            .collect(Collectors.joining());
    return "package valentine;\n\n%s\nrule \"%s\"\nwhen\n%sthen\nend\n"
        .formatted(imports, RULE, patterns);
  }

  private static String drl(Test test) {
    return test.field
        + " "
        + test.operator
        + " "
        + (test.other == null
            ? "\"" + test.otherField + "\""
            : "$" + test.other + "." + test.otherField);
  }
}
