package dev.corgi.compare.report;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import dev.corgi.compare.fork.Resources;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Builds one self-contained HTML page. Every string that it is given is text, never markup, but for
 * the backticks with which a sentence quotes a condition.
 */
public final class Page {
  private static final String CHART_JS =
      "/META-INF/resources/webjars/chart.js/4.4.9/dist/chart.umd.js";
  private static final Pattern QUOTED = Pattern.compile("`([^`]+)`");

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private boolean hasCharts;

  public Page(String title) {
    this.title = title;
    element("h1", title);
  }

  public Page heading(String text) {
    return element("h2", text);
  }

  public Page paragraph(String text) {
    return element("p", text);
  }

  public Page answers(Answers answers) {
    if (answers.byQuestion().isEmpty()) {
      return this;
    }
    body.append("<dl>");
    answers
        .byQuestion()
        .forEach((question, answer) -> element("dt", question).element("dd", answer));
    body.append("</dl>\n");
    return this;
  }

  /** Adds bars on one linear scale, unless no rule took any time. */
  public Page chart(RuleChart chart) {
    List<RuleChart.Row> rows = chart.shown();
    if (rows.isEmpty()) {
      return this;
    }
    double longest = rows.stream().mapToDouble(RuleChart.Row::longest).max().orElseThrow();
    heading(chart.title());
    body.append("<div class=\"bars\"><span></span><div class=\"legend\">");
    for (int i = 0; i < chart.series().size(); i++) {
      body.append("<i class=\"series%s\"></i>".formatted(i));
      element("span", chart.series().get(i));
    }
    body.append("</div>");
    for (RuleChart.Row row : rows) {
      element("span", row.rule());
      body.append("<div>");
      for (int i = 0; i < row.millis().size(); i++) {
        double millis = row.millis().get(i);
        if (millis == 0) {
          // That matcher did not run the rule, and "0 ms" would read as a gain.
          continue;
        }
        body.append(
            String.format(
                Locale.ROOT,
                "<div><i class=\"series%d\" style=\"width:%.2f%%\"></i>%s ms</div>",
                i,
                80 * millis / longest,
                escapeHtml4(Format.millis(millis))));
      }
      body.append("</div>");
    }
    body.append("</div>\n");
    return this;
  }

  public Page listing(String text) {
    return element("pre", text);
  }

  /** Folds away what only some readers want. */
  public Page details(String summary, Consumer<Page> content) {
    body.append("<details>");
    content.accept(element("summary", summary));
    body.append("</details>\n");
    return this;
  }

  public Page list(List<String> items) {
    if (items.isEmpty()) {
      return this;
    }
    body.append("<ul>");
    items.forEach(item -> element("li", item));
    body.append("</ul>\n");
    return this;
  }

  public Page code(String summary, String text) {
    return details(summary, page -> page.listing(text));
  }

  public Page table(Table table) {
    return table(table, "figures");
  }

  /** Adds a table whose cells are words, which may wrap. */
  public Page prose(Table table) {
    return table(table, "prose");
  }

  private Page table(Table table, String style) {
    element("h3", table.title());
    body.append("<div class=\"scroll\"><table class=\"").append(style).append("\"><tr>");
    table.header().forEach(cell -> element("th", cell));
    for (List<String> row : table.rows()) {
      body.append("</tr><tr>");
      row.forEach(cell -> element("td", cell));
    }
    body.append("</tr></table></div>\n");
    return this;
  }

  /** Adds log-scale charts of time and memory. */
  public Page charts(Sweep sweep) {
    hasCharts = true;
    body.append("<div class=\"charts\" data-sweep=\"")
        .append(escapeHtml4(ReportFiles.json(sweep)))
        .append("\"></div>\n");
    return this;
  }

  public Page graph(GraphPicture picture) {
    body.append("<div class=\"scroll\">").append(picture.svg()).append("</div>\n");
    return this;
  }

  private Page element(String tag, String text) {
    String escaped = escapeHtml4(text);
    String content =
        tag.equals("pre") ? escaped : QUOTED.matcher(escaped).replaceAll("<code>$1</code>");
    body.append("<%s>%s</%s>\n".formatted(tag, content, tag));
    return this;
  }

  public String html() {
    String scripts =
        hasCharts
            ? "<script>"
                + Resources.text(CHART_JS).replaceAll("//# sourceMappingURL.*", "")
                + "</script>\n<script>"
                + Resources.text("/report/charts.js")
                + "</script>"
            : "";
    return """
    <!DOCTYPE html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>%s</title><style>%s</style></head>
    <body><main>%s</main>%s</body></html>
    """
        .formatted(escapeHtml4(title), Resources.text("/report/page.css"), body, scripts);
  }
}
