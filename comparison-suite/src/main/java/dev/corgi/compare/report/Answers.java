package dev.corgi.compare.report;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;

/** What a report opens with, for a reader who will go no further. An empty answer is left out. */
public record Answers(String safe, String gain, String rules, String next) {
  private static final int INDENT = 22;

  Map<String, String> byQuestion() {
    Map<String, String> all = new LinkedHashMap<>();
    all.put("Is it safe?", safe);
    all.put("What does it gain?", gain);
    all.put("From which rules?", rules);
    all.put("What next?", next);
    all.values().removeIf(String::isEmpty);
    return all;
  }

  public String text() {
    int width = Terminal.columns() - INDENT;
    return byQuestion().entrySet().stream()
        .map(
            answer ->
                "  %-19s %s\n"
                    .formatted(
                        answer.getKey(),
                        WordUtils.wrap(
                            answer.getValue().replace('\n', ' '),
                            width,
                            "\n" + " ".repeat(INDENT),
                            false)))
        .collect(Collectors.joining());
  }
}
