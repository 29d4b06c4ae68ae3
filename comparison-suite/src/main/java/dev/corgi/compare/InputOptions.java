package dev.corgi.compare;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.input.Inputs;
import java.io.File;
import java.nio.charset.Charset;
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
      description = "DRL files, decision tables (.xls, .xlsx, .csv), folders of them, or a kjar.")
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
          "A Consumer<KieSession> that sets globals and inserts facts, in place of --facts.")
  private @Nullable String scenario;

  @Option(
      names = {"--classpath", "-cp"},
      paramLabel = "PATH",
      description = "Folders and jars with your classes, as for java -cp. Repeatable.")
  private List<String> classPath = new ArrayList<>();

  @Option(
      names = "--compiler",
      paramLabel = "NAME",
      description = "classic (the default), or model for the executable model.")
  private Compiler compiler = Compiler.CLASSIC;

  @Option(
      names = "--kiebase",
      paramLabel = "NAME",
      description = "The KieBase of a kjar, if not its default one.")
  private @Nullable String kieBase;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of files that are not Unicode (default: ${DEFAULT-VALUE}).")
  private String encoding = "windows-1252";

  Inputs inputs() {
    if (scenario != null && !facts.isEmpty()) {
      throw new BadInput("--scenario replaces --facts. Give one of them.");
    }
    if (!encoding.matches("\\w[\\w.:+-]*") || !Charset.isSupported(encoding)) {
      throw new BadInput(
          "--encoding is \"" + encoding + "\". Use a name such as windows-1250 or Shift_JIS.");
    }
    return new Inputs(rules, compiler, kieBase, facts, scenario, encoding);
  }

  /** Returns the user's class path, with any kjar on it. */
  List<String> classPath() {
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
    return Stream.concat(
            entries.stream(),
            rules.stream().filter(rule -> rule.toLowerCase(Locale.ROOT).endsWith(".jar")))
        .toList();
  }
}
