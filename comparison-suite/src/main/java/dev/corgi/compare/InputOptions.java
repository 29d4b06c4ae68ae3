package dev.corgi.compare;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.ClassPath;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.input.Project;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The user's rules, facts and classes. */
final class InputOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "RULES",
      description =
          "DRL files, decision tables (.xls, .xlsx, .csv), folders of them, a kjar, or a built"
              + " Maven or Gradle project.")
  private List<String> rules = new ArrayList<>();

  @Option(
      names = "--facts",
      paramLabel = "[TYPE=]FILE",
      description =
          "A JSON array or JSON Lines with \"@type\", or CSV as Employee=staff.csv. Repeatable.")
  private List<String> facts = new ArrayList<>();

  @Option(
      names = "--scenario",
      paramLabel = "CLASS",
      description =
          "A Consumer<KieSession> that sets globals and inserts facts. It runs after --facts.")
  private @Nullable String scenario;

  @Option(
      names = "--skip-unknown-fields",
      description = "Leave out the columns and fields that the type of a fact does not have.")
  private boolean skipUnknownFields;

  @Option(
      names = "--global",
      paramLabel = "NAME[=VALUE]",
      description =
          "Sets a global to a value or to JSON; without one, to a new, empty object. Repeatable.")
  private List<String> globals = new ArrayList<>();

  @Option(
      names = "--focus",
      paramLabel = "GROUP",
      description = "Gives an agenda group the focus. Repeatable; groups fire in the order given.")
  private List<String> focus = new ArrayList<>();

  @Option(
      names = "--matcher",
      paramLabel = "NAME",
      description = "corgi.matcher on CORGI's side: corgi (the default) or auto.")
  private @Nullable String matcher;

  @Option(
      names = {"--classpath", "-cp"},
      paramLabel = "PATH",
      description =
          "Folders and jars with your classes, as for java -cp. A supported Drools among them runs"
              + " the rules. Repeatable.")
  private List<String> classPath = new ArrayList<>();

  @Option(
      names = "--compiler",
      paramLabel = "NAME",
      description = "classic (the default), or model for the executable model.")
  private @Nullable Compiler compiler;

  @Option(
      names = "--kiebase",
      paramLabel = "NAME",
      description = "The KieBase in kmodule.xml, if not its default one.")
  private @Nullable String kieBase;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of files that are not Unicode (default: ${DEFAULT-VALUE}).")
  private String encoding = "windows-1252";

  Inputs inputs(ClassPath path, String usualMatcher) {
    if (matcher != null && !matcher.matches("(?i)corgi|auto")) {
      throw new BadInput("--matcher is \"" + matcher + "\". Use corgi or auto.");
    }
    if (!encoding.matches("\\w[\\w.:+-]*") || !Charset.isSupported(encoding)) {
      throw new BadInput(
          "--encoding is \"" + encoding + "\". Use a name such as windows-1250 or Shift_JIS.");
    }
    Compiler usual = path.has(Compiler.CLASSIC.part()) ? Compiler.CLASSIC : Compiler.MODEL;
    return new Inputs(
        rules,
        compiler == null ? usual : compiler,
        kieBase,
        facts,
        scenario,
        encoding,
        skipUnknownFields,
        globals,
        focus,
        matcher == null ? usualMatcher : matcher.toLowerCase(Locale.ROOT));
  }

  /**
   * Returns the class path, with the classes of any kjar or project on it.
   *
   * @param otherRules further rules, whose classes come before those of RULES
   */
  ClassPath classPath(List<String> otherRules) throws IOException {
    List<String> entries =
        classPath.stream()
            .flatMap(path -> Arrays.stream(path.split(File.pathSeparator)))
            .filter(entry -> !entry.isEmpty())
            .toList();
    for (String entry : entries) {
      if (!new File(entry.replaceAll("\\*$", ".")).exists()) {
        throw new BadInput(
            "--classpath: " + entry + " does not exist. Name a folder of classes or a jar.");
      }
    }
    List<String> all = new ArrayList<>();
    for (String entry : entries) {
      all.add(entry);
      all.addAll(
          entry.endsWith("*")
              ? List.of()
              : new Project(Path.of(entry)).classPath(scenario != null));
    }
    for (String rule : Stream.concat(otherRules.stream(), rules.stream()).toList()) {
      Path path = Path.of(rule);
      if (rule.toLowerCase(Locale.ROOT).endsWith(".jar")
          || Files.exists(path.resolve("META-INF/kmodule.xml"))) {
        all.add(rule);
      }
      all.addAll(new Project(path).classPath(scenario != null));
    }
    return new ClassPath(all);
  }
}
