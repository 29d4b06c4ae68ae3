package dev.corgi.compare.fork;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.IOUtils;

/** Texts that are packed in the jar. */
public final class Resources {
  private Resources() {}

  public static String text(String name) {
    try {
      return IOUtils.resourceToString(name, StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
