package dev.corgi.compare.fork;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The class path of a forked JVM: ours, then the user's. If the user's holds another Drools that
 * can do the job, ours comes without its own, so that no class of one version meets another's.
 */
public final class ClassPath {
  private static final List<String> SUPPORTED =
      List.of("8.44.0.Final", "8.44.2.Final", "9.44.0.Final", "10.0.0", "10.1.0", "10.2.0");
  private static final String VERSIONS = "drools.versions.properties";

  /** A module of Drools that an application need not have, and one of its classes. */
  public enum Part {
    MVEL("org/drools/mvel/MVELConstraint.class"),
    MODEL_CODEGEN("org/drools/model/codegen/ExecutableModelProject.class"),
    XML_SUPPORT("org/drools/xml/support/XMLSupportImpl.class"),
    DECISIONTABLES("org/drools/decisiontable/SpreadsheetCompiler.class");

    private final String marker;

    Part(String marker) {
      this.marker = marker;
    }

    private String artifact() {
      return "org.drools:drools-" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Tells whether this JVM has this module. */
    public boolean isPresent() {
      return ClassLoader.getSystemResource(marker) != null;
    }

    /** Refuses to go on in a JVM that lacks this module. */
    public void require(String purpose) {
      if (!isPresent()) {
        throw new BadInput(
            purpose
                + " needs "
                + artifact()
                + ", which the Drools on your class path lacks. Add it to --classpath, or leave"
                + " Drools out of it.");
      }
    }
  }

  private final List<String> entries = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<Part> parts = new ArrayList<>(List.of(Part.values()));
  private boolean usersDrools;

  /** Looks at the user's entries, which may end in {@code *} as for {@code java -cp}. */
  public ClassPath(List<String> users) throws IOException {
    try (URLClassLoader loader = new URLClassLoader(urls(users), null)) {
      String theirs = version(loader.findResource(VERSIONS));
      if (theirs != null && !theirs.equals(version(ClassLoader.getSystemResource(VERSIONS)))) {
        consider(
            theirs, parts.stream().filter(p -> loader.findResource(p.marker) != null).toList());
      }
    }
    for (String own : own()) {
      entries.add(usersDrools ? OwnJar.withoutDrools(Path.of(own)).toString() : own);
    }
    entries.addAll(users);
  }

  private void consider(String version, List<Part> present) {
    String found = "Your class path has Drools " + version;
    // A vendor's build, such as 10.1.0.redhat-00001, counts as its base version.
    if (SUPPORTED.stream()
        .noneMatch(
            v -> (version + ".").replace('-', '.').startsWith(v.replace(".Final", "") + "."))) {
      notes.add(
          found
              + ", which CORGI does not support, so it was not used. Supported are "
              + String.join(", ", SUPPORTED)
              + ".");
    } else if (!present.contains(Part.MVEL) && !present.contains(Part.MODEL_CODEGEN)) {
      notes.add(
          found
              + " without a compiler, so it was not used. Add "
              + Part.MVEL.artifact()
              + " or "
              + Part.MODEL_CODEGEN.artifact()
              + ".");
    } else {
      usersDrools = true;
      parts.retainAll(present);
    }
  }

  static List<String> own() {
    return List.of(System.getProperty("java.class.path").split(File.pathSeparator));
  }

  private static URL[] urls(List<String> entries) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : entries) {
      List<Path> files;
      if (entry.endsWith("*")) {
        try (Stream<Path> inside = Files.list(Path.of(entry.replaceAll("\\*$", ".")))) {
          files = inside.filter(file -> file.toString().matches("(?s).*\\.(jar|JAR)")).toList();
        }
      } else {
        files = List.of(Path.of(entry));
      }
      for (Path file : files) {
        urls.add(file.toUri().toURL());
      }
    }
    return urls.toArray(URL[]::new);
  }

  private static @Nullable String version(@Nullable URL resource) throws IOException {
    if (resource == null) {
      return null;
    }
    URLConnection connection = resource.openConnection();
    connection.setUseCaches(false);
    Properties versions = new Properties();
    try (InputStream in = connection.getInputStream()) {
      versions.load(in);
    }
    return versions.getProperty("drools.version");
  }

  List<String> entries() {
    return entries;
  }

  /** Tells whether the JVM runs on the user's Drools. */
  public boolean hasUsersDrools() {
    return usersDrools;
  }

  public boolean has(Part part) {
    return parts.contains(part);
  }

  /** Returns why a Drools of the user's is not used. */
  public List<String> notes() {
    return notes;
  }
}
