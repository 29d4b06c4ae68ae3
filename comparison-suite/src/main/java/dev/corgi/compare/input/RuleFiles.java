package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import org.kie.api.io.ResourceType;

/** Collects the rule files in files, folders and kjars. */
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
  @Nullable String kmodule;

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
        try (Stream<Path> inside = Files.walk(path)) {
          inside
              .filter(file -> Files.isRegularFile(file) && typeOf(file.toString()) != null)
              .sorted()
              .forEach(file -> addFile(file, false));
        }
      } else if (path.toString().toLowerCase(Locale.ROOT).endsWith(".jar") && Files.exists(path)) {
        addKjar(path);
      } else {
        addFile(path, true);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput(
          path + " cannot be read (" + e.getMessage() + "). Check the file and its permissions.");
    }
    if (found == before) {
      throw new BadInput(path + " holds no rule files. They end in .drl, .xls, .xlsx or .csv.");
    }
  }

  private void addFile(Path file, boolean named) {
    Path key = file.toAbsolutePath().normalize();
    if (!seen.containsKey(key)) {
      String path = "file" + (seen.size() + 1) + "/" + file.getFileName();
      seen.put(key, add(file.toString(), path, TextFile.bytes(file), named));
    }
    found += seen.get(key) ? 1 : 0;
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
            kmodule = TextFile.decode(name, bytes, encoding, notes);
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
    }
    // Drools goes by the ending, and wants .drl before that of a decision table.
    String stem = FilenameUtils.removeExtension(path);
    String ending =
        (type == ResourceType.DTABLE && !stem.endsWith(".drl") ? ".drl." : ".") + extension;
    files.add(
        new RuleFile(
            name,
            stem + ending,
            type,
            text == null ? bytes : text.getBytes(StandardCharsets.UTF_8),
            text));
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
