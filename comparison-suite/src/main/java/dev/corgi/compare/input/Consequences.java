package dev.corgi.compare.input;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.drools.decisiontable.InputType;
import org.drools.decisiontable.SpreadsheetCompiler;
import org.drools.drl.ast.descr.PackageDescr;
import org.drools.drl.ast.descr.RuleDescr;
import org.drools.drl.parser.DrlParser;
import org.drools.drl.parser.DroolsParserException;
import org.jspecify.annotations.Nullable;
import org.kie.api.io.ResourceType;

/** Reads the text of the consequences, which a compiled rule no longer has. */
public final class Consequences {
  /** What a rule does, named consequences included, and the imports of its file. */
  public record Source(String text, List<String> imports) {}

  private final Map<List<String>, Source> sources = new HashMap<>();

  Consequences(List<RuleFiles.RuleFile> files) {
    String dsl =
        files.stream()
            .filter(file -> file.type() == ResourceType.DSL)
            .map(RuleFiles.RuleFile::text)
            .collect(Collectors.joining("\n"));
    for (RuleFiles.RuleFile file : files) {
      PackageDescr parsed = parse(file, dsl);
      if (parsed != null) {
        List<String> imports = parsed.getImports().stream().map(each -> each.getTarget()).toList();
        for (RuleDescr rule : parsed.getRules()) {
          StringBuilder text = new StringBuilder().append(rule.getConsequence());
          rule.getNamedConsequences().values().forEach(named -> text.append('\n').append(named));
          sources.put(
              List.of(parsed.getName(), rule.getName()), new Source(text.toString(), imports));
        }
      }
    }
  }

  /** Returns a rule's source. Drools picks the package of a file that names none. */
  public Source of(String packageName, String rule) {
    return sources.getOrDefault(
        List.of(packageName, rule),
        sources.getOrDefault(List.of("", rule), new Source("", List.of())));
  }

  /** Returns null for a file without rules, or for a broken one outside the chosen KieBase. */
  private static @Nullable PackageDescr parse(RuleFiles.RuleFile file, String dsl) {
    try {
      if (file.type() == ResourceType.DTABLE) {
        InputType format = file.text() == null ? InputType.XLS : InputType.CSV;
        return new DrlParser()
            .parse(
                false,
                new SpreadsheetCompiler().compile(new ByteArrayInputStream(file.bytes()), format));
      } else if (file.type() == ResourceType.DSLR) {
        return new DrlParser().parse(false, file.text(), new StringReader(dsl));
      }
      return file.type() == ResourceType.DRL ? new DrlParser().parse(false, file.text()) : null;
    } catch (DroolsParserException | RuntimeException broken) {
      return null;
    }
  }
}
