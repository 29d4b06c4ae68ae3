package dev.corgi.compare.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class PageTest {
  @Test
  void quotedConditionIsCodeAndStaysText() {
    assertThat(new Page("t").paragraph("No B passes `total < $a.limit`, nor a ` alone.").html())
        .contains("<p>No B passes <code>total &lt; $a.limit</code>, nor a ` alone.</p>");
  }

  @Test
  void listingKeepsItsBackticks() {
    assertThat(new Page("t").code("Rules", "// `a`").html()).contains("<pre>// `a`</pre>");
  }

  @Test
  void currentFolderIsShownByName() {
    assertThat(Format.paths(List.of(".", "a.drl")))
        .isEqualTo(Path.of("").toAbsolutePath().getFileName() + "/, a.drl");
  }

  @Test
  void barsAreOnALinearScale() {
    RuleChart chart =
        new RuleChart(
            "t", List.of("a", "b"), List.of(new RuleChart.Row("<b>", List.of(100.0, 25.0))));
    assertThat(new Page("t").chart(chart).html())
        .contains("width:80.00%", "width:20.00%", "&lt;b&gt;");
  }

  @Test
  void matcherThatDidNotRunARuleHasNoBar() {
    RuleChart chart =
        new RuleChart("t", List.of("a", "b"), List.of(new RuleChart.Row("r", List.of(7.0, 0.0))));
    assertThat(new Page("t").chart(chart).html()).containsOnlyOnce(" ms</div>");
  }

  @Test
  void namesStayTextInJunitXml() throws Exception {
    String xml =
        JunitXml.of("s", List.of(new Check("p", "<a> & \"b\"\u0001", Check.State.FAILED, "]]>")));
    Element suite =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(xml)))
            .getDocumentElement();
    assertThat(suite.getAttribute("failures")).isEqualTo("1");
    assertThat(((Element) suite.getElementsByTagName("testcase").item(0)).getAttribute("name"))
        .isEqualTo("<a> & \"b\"");
  }
}
