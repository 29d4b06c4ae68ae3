package dev.corgi.compare.input;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.decisiontable.InputType;
import org.drools.decisiontable.SpreadsheetCompiler;
import org.drools.drl.ast.descr.AndDescr;
import org.drools.drl.ast.descr.BaseDescr;
import org.drools.drl.ast.descr.ConditionalElementDescr;
import org.drools.drl.ast.descr.ExprConstraintDescr;
import org.drools.drl.ast.descr.PackageDescr;
import org.drools.drl.ast.descr.PatternDescr;
import org.drools.drl.ast.descr.RuleDescr;
import org.drools.drl.parser.DrlParser;
import org.drools.drl.parser.DroolsParserException;
import org.jspecify.annotations.Nullable;
import org.kie.api.io.ResourceType;

/** Finds where each rule was written, and its conditions as written. */
public final class RuleSources {
  /**
   * The source of a rule.
   *
   * @param place its file and, unless that is a decision table, its line
   */
  public record Source(String place, AndDescr conditions) {
    private static final String UNNAMED = "a constraint on ";
    private static final Pattern QUOTED = Pattern.compile("`([^`]*)`");

    /**
     * The executable model keeps no text for a query's constraint on a parameter. This finds it, if
     * only one can be meant.
     */
    public String textOf(String condition) {
      if (!condition.startsWith(UNNAMED)) {
        return condition;
      }
      Pattern variable =
          Pattern.compile(
              "(?<![\\w$.])" + Pattern.quote(condition.substring(UNNAMED.length())) + "\\b");
      List<String> found =
          constraintsIn(conditions).filter(variable.asPredicate()).distinct().toList();
      return found.size() == 1 ? found.get(0) : condition;
    }

    /** Does the same for each condition that a sentence quotes in backticks. */
    public String textsIn(String sentence) {
      return QUOTED
          .matcher(sentence)
          .replaceAll(quoted -> Matcher.quoteReplacement("`" + textOf(quoted.group(1)) + "`"));
    }

    private static Stream<String> constraintsIn(BaseDescr element) {
      if (element instanceof PatternDescr pattern) {
        return constraintsIn((BaseDescr) pattern.getConstraint());
      } else if (element instanceof ConditionalElementDescr group) {
        return group.getDescrs().stream().flatMap(Source::constraintsIn);
      }
      return element instanceof ExprConstraintDescr constraint
          ? Stream.of(constraint.getExpression())
          : Stream.empty();
    }
  }

  private final Map<List<String>, Source> sources = new HashMap<>();

  RuleSources(List<RuleFiles.RuleFile> files) {
    String dsl =
        files.stream()
            .filter(file -> file.type() == ResourceType.DSL)
            .map(RuleFiles.RuleFile::text)
            .collect(Collectors.joining("\n"));
    for (RuleFiles.RuleFile file : files) {
      PackageDescr parsed = parse(file, dsl);
      if (parsed != null) {
        for (RuleDescr rule : parsed.getRules()) {
          String place =
              file.name() + (file.type() == ResourceType.DTABLE ? "" : ":" + rule.getLine());
          sources.put(List.of(parsed.getName(), rule.getName()), new Source(place, rule.getLhs()));
        }
      }
    }
  }

  /** Returns a rule's source. Drools picks the package of a file that names none. */
  public @Nullable Source of(String packageName, String rule) {
    return sources.getOrDefault(List.of(packageName, rule), sources.get(List.of("", rule)));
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
