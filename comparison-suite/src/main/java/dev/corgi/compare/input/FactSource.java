package dev.corgi.compare.input;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An argument of {@code --facts}: {@code FILE} or {@code Type=FILE}. */
record FactSource(@Nullable String type, String file) {
  private static final Pattern TYPED = Pattern.compile("([\\p{L}_$][\\p{L}\\p{N}_$.]*)=(.+)");

  static FactSource of(String argument) {
    Matcher typed = TYPED.matcher(argument);
    return typed.matches() && !Files.exists(Path.of(argument))
        ? new FactSource(typed.group(1), typed.group(2))
        : new FactSource(null, argument);
  }
}
