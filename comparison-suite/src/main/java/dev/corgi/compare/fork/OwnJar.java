package dev.corgi.compare.fork;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Cuts the command's jar down to what a {@link Worker} needs beside a Drools of the user's. */
final class OwnJar {
  /** Libraries that only Drools uses are left to the user, who has the versions that fit. */
  private static final List<String> KEPT =
      List.of(
          "dev/corgi/",
          "com/fasterxml/jackson/",
          "com/glaforge/i18n/",
          "org/slf4j/",
          "org/apache/commons/codec/",
          "org/apache/commons/csv/",
          "org/apache/commons/io/",
          "org/apache/commons/lang3/",
          "org/apache/commons/math3/",
          "org/apache/commons/text/");

  private OwnJar() {}

  /** Returns a copy that lasts as long as this JVM. */
  static Path withoutDrools(Path jar) throws IOException {
    if (!Files.isRegularFile(jar)) {
      return jar;
    }
    Path copy = Files.createTempFile("corgi", ".jar");
    copy.toFile().deleteOnExit();
    try (ZipFile in = new ZipFile(jar.toFile());
        ZipOutputStream out =
            new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (ZipEntry entry : Collections.list(in.entries())) {
        boolean service = entry.getName().startsWith("META-INF/services/");
        if (service || isKept(entry.getName())) {
          byte[] bytes = in.getInputStream(entry).readAllBytes();
          out.putNextEntry(new ZipEntry(entry.getName()));
          out.write(service ? keptProviders(bytes) : bytes);
        }
      }
    }
    return copy;
  }

  private static byte[] keptProviders(byte[] file) {
    return new String(file, StandardCharsets.UTF_8)
        .lines()
        .filter(provider -> isKept(provider.strip().replace('.', '/')))
        .collect(Collectors.joining("\n"))
        .getBytes(StandardCharsets.UTF_8);
  }

  private static boolean isKept(String name) {
    return KEPT.stream().anyMatch(name::startsWith);
  }
}
