package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Counts where the rules of Drools' own tests ran, from the log that those tests leave. */
class DroolsSuiteIT {
  private static final Pattern RULE =
      Pattern.compile("Rule \".*\" \\((\\d+) beta nodes\\) is on (CORGI|Phreak): (.*)");

  @Test
  void mostRulesWithAJoinRanOnCorgi() throws IOException {
    Map<String, Integer> joins = new TreeMap<>();
    Map<String, Integer> others = new TreeMap<>();
    try (DirectoryStream<Path> logs =
        Files.newDirectoryStream(Path.of(System.getProperty("drools.suite")), "rules-*.log")) {
      for (Path log : logs) {
        for (String line : Files.readAllLines(log)) {
          Matcher rule = RULE.matcher(line);
          if (rule.matches()) {
            String where =
                rule.group(2).equals("CORGI")
                    ? "CORGI"
                    : rule.group(3).replaceAll(" with \".*", "");
            (rule.group(1).equals("0") ? others : joins).merge(where, 1, Integer::sum);
          }
        }
      }
    }
    int all = joins.values().stream().mapToInt(Integer::intValue).sum();
    System.out.printf("%d rules with a join: %s%nWithout a beta node: %s%n", all, joins, others);
    assertThat(all).isGreaterThan(500);
    assertThat(joins.get("CORGI") / (double) all)
        .as("share of %s", joins)
        .isGreaterThanOrEqualTo(0.8);
  }
}
