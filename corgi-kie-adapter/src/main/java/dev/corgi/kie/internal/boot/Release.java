package dev.corgi.kie.internal.boot;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The releases of Drools that are supported, each with the adapter of its line. */
enum Release {
  V8_44_0("8.44.0.Final", "dev.corgi.kie.internal.line8_44_0.Adapter"),
  V8_44_2("8.44.2.Final", "dev.corgi.kie.internal.line8_44_2.Adapter"),
  V9_44_0("9.44.0.Final", "dev.corgi.kie.internal.line8_44_0.Adapter"),
  V10_0("10.0.0", "dev.corgi.kie.internal.line10_0.Adapter"),
  V10_1("10.1.0", "dev.corgi.kie.internal.line10_0.Adapter"),
  V10_2("10.2.0", "dev.corgi.kie.internal.line.Adapter");

  private static final Pattern NUMBERS = Pattern.compile("(\\d+\\.\\d+\\.\\d+)([.-].+)?");

  final String version;
  final String adapter;

  Release(String version, String adapter) {
    this.version = version;
    this.adapter = adapter;
  }

  /** Returns the release that a version is, or is a vendor's build of, or null. */
  static @Nullable Release of(String version) {
    for (Release release : values()) {
      if (numbers(release.version).equals(numbers(version))) {
        return release;
      }
    }
    return null;
  }

  /** Lists them all, in words. */
  static String all() {
    return Arrays.stream(values())
        .map(release -> numbers(release.version))
        .collect(Collectors.joining(", "))
        .replaceFirst(", (?!.*,)", " and ");
  }

  private static String numbers(String version) {
    Matcher parts = NUMBERS.matcher(version);
    return parts.matches() ? parts.group(1) : version;
  }
}
