package dev.corgi.kie.internal.recording;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Runs after every test. A recording is written seconds after its last change, and would otherwise
 * land in a temporary folder while JUnit deletes it, which fails the test.
 */
public final class SettledRecordings implements AfterEachCallback {
  @Override
  public void afterEach(ExtensionContext context) {
    Recording.writeAll();
  }
}
