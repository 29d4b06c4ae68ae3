package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A folder in the layout of Maven or Gradle, with its modules. Its build is never run. */
public final class Project {
  private static final List<String> BUILD_FILES =
      List.of(
          "pom.xml", "build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts");
  private static final Set<String> NO_MODULES = Set.of("src", "target", "build", "node_modules");
  private static final int MODULE_DEPTH = 4;

  private final List<Path> modules = new ArrayList<>();

  /** Finds the modules in a folder, which are none if it has no build file. */
  public Project(Path folder) {
    if (hasBuildFile(folder)) {
      findModules(folder, MODULE_DEPTH);
    }
  }

  private static boolean hasBuildFile(Path folder) {
    return BUILD_FILES.stream().anyMatch(name -> Files.isRegularFile(folder.resolve(name)));
  }

  private void findModules(Path folder, int depth) {
    // A module of Gradle needs no build file of its own.
    if (hasBuildFile(folder) || Files.isDirectory(folder.resolve("src/main"))) {
      modules.add(folder);
    }
    for (Path inner : depth == 0 ? List.<Path>of() : foldersIn(folder)) {
      String name = inner.getFileName().toString();
      if (!name.startsWith(".") && !NO_MODULES.contains(name)) {
        findModules(inner, depth - 1);
      }
    }
  }

  private static List<Path> foldersIn(Path folder) {
    if (!Files.isDirectory(folder) || !Files.isReadable(folder)) {
      return List.of();
    }
    try (Stream<Path> inside = Files.list(folder)) {
      return inside.filter(Files::isDirectory).sorted().toList();
    } catch (IOException e) {
      throw new BadInput(folder + " cannot be read. Check its permissions.");
    }
  }

  List<Path> modules() {
    return modules;
  }

  /** Returns the places where a module can have its rules, the source before the built copies. */
  static List<Path> resources(Path module) {
    return existing(module, "src/main/resources", "target/classes", "build/resources/main");
  }

  /** Tells whether a file is a test's, or a product of the build. */
  boolean isOutputOrTest(Path file) {
    return modules.stream()
        .flatMap(module -> Stream.of("target", "build", "src/test").map(module::resolve))
        .anyMatch(file::startsWith);
  }

  /** Returns the modules that have Java sources and no classes. */
  List<Path> unbuilt() {
    return modules.stream()
        .filter(m -> Files.isDirectory(m.resolve("src/main/java")) && classes(m, false).isEmpty())
        .toList();
  }

  /** Returns the classes, the resources and the dependencies that the build has copied. */
  public List<String> classPath(boolean withTests) {
    List<String> entries = new ArrayList<>();
    for (Path module : modules) {
      classes(module, false).forEach(folder -> entries.add(folder.toString()));
      if (withTests) {
        classes(module, true).forEach(folder -> entries.add(folder.toString()));
      }
      existing(module, "build/resources/main").forEach(folder -> entries.add(folder.toString()));
      List<Path> libraries = new ArrayList<>(existing(module, "target/dependency", "target/lib"));
      foldersIn(module.resolve("build/install"))
          .forEach(app -> libraries.addAll(existing(app, "lib")));
      libraries.forEach(folder -> entries.add(folder + File.separator + "*"));
    }
    return entries;
  }

  private static List<Path> classes(Path module, boolean ofTests) {
    List<Path> folders =
        new ArrayList<>(existing(module, ofTests ? "target/test-classes" : "target/classes"));
    foldersIn(module.resolve("build/classes"))
        .forEach(language -> folders.addAll(existing(language, ofTests ? "test" : "main")));
    return folders;
  }

  private static List<Path> existing(Path parent, String... folders) {
    return Stream.of(folders).map(parent::resolve).filter(Files::isDirectory).toList();
  }
}
