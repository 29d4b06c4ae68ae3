package dev.corgi.compare.report;

import static org.apache.commons.text.StringEscapeUtils.escapeXml10;

import java.util.List;

/** The XML in which CI servers read test results. */
public final class JunitXml {
  private JunitXml() {}

  public static String of(String suite, List<Check> checks) {
    StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml.append(
        "<testsuite name=\"%s\" tests=\"%s\" failures=\"%s\" errors=\"%s\" skipped=\"%s\">\n"
            .formatted(
                escapeXml10(suite),
                checks.size(),
                count(checks, Check.State.FAILED),
                count(checks, Check.State.ERROR),
                count(checks, Check.State.SKIPPED)));
    for (Check check : checks) {
      String result =
          switch (check.state()) {
            case PASSED -> "";
            case SKIPPED -> element("skipped", check);
            case ERROR -> element("error", check);
            case FAILED -> element("failure", check);
          };
      xml.append(
          "  <testcase classname=\"%s\" name=\"%s\">%s</testcase>\n"
              .formatted(escapeXml10(check.group()), escapeXml10(check.name()), result));
    }
    return xml.append("</testsuite>\n").toString();
  }

  private static String element(String tag, Check check) {
    return "<%s message=\"%s\"/>".formatted(tag, escapeXml10(check.message()));
  }

  private static long count(List<Check> checks, Check.State state) {
    return checks.stream().filter(check -> check.state() == state).count();
  }
}
