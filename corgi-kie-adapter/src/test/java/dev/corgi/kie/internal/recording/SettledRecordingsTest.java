package dev.corgi.kie.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettledRecordingsTest {
  @TempDir static Path folder;

  @Test
  void recordingThatNoTestReadsIsWrittenBeforeItsFolderGoes() {
    Recording.in(folder.toString()).problem("Left unread.");
  }

  @AfterAll
  static void nothingIsDue() {
    assertThat(folder).isDirectoryContaining("glob:**/corgi-*.json");
  }
}
