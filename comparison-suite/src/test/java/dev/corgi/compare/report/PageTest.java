package dev.corgi.compare.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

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
}
