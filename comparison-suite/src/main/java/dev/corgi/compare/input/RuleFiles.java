package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import org.kie.api.io.ResourceType;

/** Collects the rule files in files, folders, projects and kjars. */
final class RuleFiles {
  static final String KMODULE = "META-INF/kmodule.xml";

  private static final int MAX_NESTING = 64;
  private static final Pattern NOT_CODE =
      Pattern.compile(
          "\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'(?:[^'\\\\\\n]++|\\\\.)*+'|//.*|/\\*(?s:.*?)\\*/");

  /**
   * One file.
   *
   * @param name what the user calls it
   * @param path where it goes in the project that Drools builds
   * @param text null for a spreadsheet
   */
  record RuleFile(
      String name, String path, ResourceType type, byte[] bytes, @Nullable String text) {}

  final List<RuleFile> files = new ArrayList<>();

  /** The {@code kmodule.xml}, and what the user calls it. */
  record Module(String name, String xml) {}

  @Nullable Module kmodule;

  /** The modules of projects that have no classes yet. */
  final List<Path> unbuilt = new ArrayList<>();

  /** Whether each file that has been read holds rules. */
  private final Map<Path, Boolean> seen = new HashMap<>();

  /** How many rule files the arguments have named, counting repeats. */
  private int found;

  private final String encoding;
  private final Consumer<String> notes;

  RuleFiles(String encoding, Consumer<String> notes) {
    this.encoding = encoding;
    this.notes = notes;
  }

  void add(Path path) {
    int before = found;
    try {
      if (Files.isDirectory(path)) {
        addFolder(path);
      } else if (path.toString().toLowerCase(Locale.ROOT).endsWith(".jar") && Files.exists(path)) {
        addKjar(path);
      } else {
        addFile(path, null, true);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput(
          path + " cannot be read (" + e.getMessage() + "). Check the file and its permissions.");
    }
    if (found == before) {
      throw new BadInput(path + " holds no rule files. They end in .drl, .xls, .xlsx or .csv.");
    }
  }

  private void addFolder(Path folder) throws IOException {
    Project project = new Project(folder);
    unbuilt.addAll(project.unbuilt());
    int before = found;
    for (Path module : project.modules()) {
      int beforeModule = found;
      for (Path resources : Project.resources(module)) {
        if (found == beforeModule) {
          addTree(resources, file -> true);
        }
      }
    }
    if (found == before) {
      addTree(folder, file -> !project.isOutputOrTest(file));
    }
  }

  private void addTree(Path folder, Predicate<Path> wanted) throws IOException {
    List<Path> all;
    try (Stream<Path> inside = Files.walk(folder)) {
      all = inside.filter(Files::isRegularFile).filter(wanted).sorted().toList();
    }
    Path root = null;
    for (Path file : all) {
      if (file.endsWith(KMODULE)) {
        setModule(file.toString(), TextFile.bytes(file));
        root = file.toAbsolutePath().normalize().resolve("../..").normalize();
      }
    }
    for (Path file : all) {
      if (typeOf(file.toString()) != null) {
        addFile(file, root, false);
      }
    }
  }

  /**
   * Takes a file, once.
   *
   * @param root the folder with the {@code kmodule.xml}, which selects files by their place in it
   */
  private void addFile(Path file, @Nullable Path root, boolean named) {
    Path key = file.toAbsolutePath().normalize();
    if (!seen.containsKey(key)) {
      String path =
          root != null && key.startsWith(root)
              ? FilenameUtils.separatorsToUnix(root.relativize(key).toString())
              : "file" + (seen.size() + 1) + "/" + file.getFileName();
      seen.put(key, add(file.toString(), path, TextFile.bytes(file), named));
    }
    found += seen.get(key) ? 1 : 0;
  }

  private void setModule(String name, byte[] bytes) {
    // The declaration may name an encoding that the text no longer has.
    String xml =
        TextFile.decode(name, bytes, encoding, notes).replaceFirst("^\\s*<\\?xml[^>]*>", "");
    if (kmodule != null && !kmodule.xml.equals(xml)) {
      throw new BadInput(
          kmodule.name
              + " and "
              + name
              + " differ, and one run takes one. Name one module, and give the others with"
              + " --classpath.");
    }
    kmodule = new Module(name, xml);
  }

  private void addKjar(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      long total = 0;
      for (ZipEntry entry : zip.stream().sorted(Comparator.comparing(ZipEntry::getName)).toList()) {
        String name = jar + "!/" + entry.getName();
        if (!entry.isDirectory() && (entry.getName().equals(KMODULE) || typeOf(name) != null)) {
          byte[] bytes =
              TextFile.bytes(jar.toString(), total + entry.getSize(), zip.getInputStream(entry));
          total += bytes.length;
          if (entry.getName().equals(KMODULE)) {
            setModule(name, bytes);
          } else if (add(name, entry.getName(), bytes, false)) {
            found++;
          }
        }
      }
    }
  }

  /** Takes a file, or returns false for a CSV file of facts that lies among the rules. */
  private boolean add(String name, String path, byte[] bytes, boolean named) {
    ResourceType type = typeOf(name);
    if (type == null) {
      throw new BadInput(
          name
              + " is not a rule file. Name a .drl, .xls, .xlsx or .csv file, a folder or a kjar;"
              + " facts go after --facts.");
    }
    String extension = FilenameUtils.getExtension(name).toLowerCase(Locale.ROOT);
    String text =
        extension.startsWith("xls") ? null : TextFile.decode(name, bytes, encoding, notes);
    if (text != null
        && extension.equals("csv")
        && !text.toLowerCase(Locale.ROOT).contains("ruletable")) {
      if (named) {
        throw new BadInput(
            name + " is not a decision table: it has no RuleTable. Facts go after --facts.");
      }
      return false;
    }
    if (text != null && type != ResourceType.DTABLE) {
      requireShallow(name, text);
    } else if (text != null) {
      text = TableText.withCommas(name, text, notes);
    }
    // Drools goes by the ending, and wants .drl before that of a decision table.
    String stem = FilenameUtils.removeExtension(path);
    String ending =
        (type == ResourceType.DTABLE && !stem.endsWith(".drl") ? ".drl." : ".") + extension;
    byte[] content = text == null ? bytes : text.getBytes(StandardCharsets.UTF_8);
    RuleFile twin =
        files.stream().filter(f -> f.path.equals(stem + ending)).findFirst().orElse(null);
    if (twin == null || !Arrays.equals(twin.bytes, content)) {
      files.add(
          new RuleFile(
              name,
              (twin == null ? "" : "file" + files.size() + "/") + stem + ending,
              type,
              content,
              text));
    }
    return true;
  }

  private static void requireShallow(String name, String drl) {
    String code = NOT_CODE.matcher(drl).replaceAll(found -> found.group().replaceAll("[^\\n]", ""));
    int depth = 0;
    int line = 1;
    for (int i = 0; i < code.length(); i++) {
      char c = code.charAt(i);
      line += c == '\n' ? 1 : 0;
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (depth > MAX_NESTING) {
        throw new BadInput(
            name
                + ":"
                + line
                + ": more than "
                + MAX_NESTING
                + " parentheses are open. Close some, or split the rule.");
      }
    }
  }

  private static @Nullable ResourceType typeOf(String name) {
    if (FilenameUtils.getName(name).matches("(~\\$|\\._).*")) {
      return null; // What Excel and macOS leave beside a file.
    }
    return switch (FilenameUtils.getExtension(name).toLowerCase(Locale.ROOT)) {
      case "drl", "rdrl" -> ResourceType.DRL;
      case "dsl" -> ResourceType.DSL;
      case "dslr", "rdslr" -> ResourceType.DSLR;
      case "xls", "xlsx", "csv" -> ResourceType.DTABLE;
      default -> null;
    };
  }
}
