package dev.corgi.compare.workload;

import dev.corgi.compare.fork.Resources;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.StringSubstitutor;

/** The rule files of the workloads. */
final class Drl {
  private Drl() {}

  static String read(String name) {
    return Resources.text("/workloads/" + name + ".drl");
  }

  /**
   * Repeats the rules of a file, each copy with its own values for the {@code ${names}} in them.
   */
  static String repeat(String name, int copies, IntFunction<Map<String, ?>> values) {
    String template = read(name);
    int rules = template.indexOf("rule \"");
    return IntStream.range(0, copies)
        .mapToObj(n -> StringSubstitutor.replace(template.substring(rules), values.apply(n)))
        .collect(Collectors.joining("\n", template.substring(0, rules), ""));
  }

  /** Returns one file with the imports and the rules of two. */
  static String join(String first, String second) {
    int rules = first.indexOf("rule \"");
    int imports = second.indexOf("import ");
    int moreRules = second.indexOf("rule \"");
    return first.substring(0, rules)
        + second.substring(imports, moreRules)
        + first.substring(rules)
        + "\n"
        + second.substring(moreRules);
  }
}
