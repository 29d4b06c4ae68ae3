package dev.corgi.compare.joins;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.drools.drl.ast.descr.AccumulateDescr;
import org.drools.drl.ast.descr.AndDescr;
import org.drools.drl.ast.descr.BaseDescr;
import org.drools.drl.ast.descr.CollectDescr;
import org.drools.drl.ast.descr.ConditionalElementDescr;
import org.drools.drl.ast.descr.EntryPointDescr;
import org.drools.drl.ast.descr.EvalDescr;
import org.drools.drl.ast.descr.ExistsDescr;
import org.drools.drl.ast.descr.ExprConstraintDescr;
import org.drools.drl.ast.descr.NotDescr;
import org.drools.drl.ast.descr.PatternDescr;
import org.jspecify.annotations.Nullable;

/**
 * The plain patterns with which a rule begins, and how their constraints tie them together. Only a
 * comparison of two properties is taken apart. Any other constraint stays as and where it was
 * written. A {@code not} or an {@code exists} among them binds nothing, so it can follow them all.
 */
final class Patterns {
  private static final String NAME = "[\\p{L}_$][\\p{L}\\p{N}_$]*+";
  private static final String PATH = NAME + "(?:\\(\\))?(?:\\." + NAME + "(?:\\(\\))?)*";
  private static final Pattern WORD =
      Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|(?<![.\\w])(" + NAME + ")");
  private static final Pattern BINDING = Pattern.compile("(?s)(" + NAME + ")\\s*:=?\\s*(.*)");
  private static final Pattern COMPARISON =
      Pattern.compile("(" + PATH + ")\\s*([=!<>]=|[<>])\\s*(" + PATH + ")");
  private static final Pattern EQUALS =
      Pattern.compile(
          "(?:("
              + PATH
              + ")\\.equals\\(|(?:java\\.util\\.)?Objects\\.equals\\(\\s*("
              + PATH
              + ")\\s*,)\\s*("
              + PATH
              + ")\\s*\\)");
  private static final Pattern GETTER = Pattern.compile("\\b(?:get|is)(\\p{Lu}\\w*)\\(\\)");
  private static final Pattern KEY = Pattern.compile("(?s)" + NAME + "\\s*==(?!.*\\|\\|).*");

  private static final Pattern TOKEN =
      Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|&&|\\|\\||[?()\\[\\]]");

  /** The second half of {@code age > 30 && < 40}. */
  private static final Pattern ABBREVIATED =
      Pattern.compile(
          "(?s)[(\\s]*(?:[<>=]|!=|(?:not|in|matches|contains|excludes|memberOf|soundslike|str)\\b).*");

  /** The one annotation that moves with its pattern. */
  static final String WATCH = "watch";

  /** Stands for the pattern of a text that is in none of the leading ones. */
  private static final int ELSEWHERE = -1;

  /** A property of a pattern's fact, or {@code this}. */
  record Operand(int pattern, String path) {
    boolean isIndexable() {
      return !path.contains(".");
    }
  }

  /** A comparison between two patterns, which can be written in either. */
  record Link(Operand left, String operator, Operand right) {
    private static final Map<String, String> MIRRORED =
        Map.of("<", ">", ">", "<", "<=", ">=", ">=", "<=");

    /** Returns it with a pattern's own property on the left. */
    Link seenFrom(int pattern) {
      return right.pattern != pattern
          ? this
          : new Link(
              /* left= */ right, MIRRORED.getOrDefault(operator, operator), /* right= */ left);
    }
  }

  /**
   * A constraint as written in a pattern.
   *
   * @param needs the other patterns whose variables it names
   * @param link null if it cannot move
   */
  record Constraint(int pattern, String text, Set<Integer> needs, @Nullable Link link) {
    /** Tells whether it is an equality that gives its own pattern an index as it stands. */
    boolean isKey() {
      return !needs.isEmpty() && KEY.matcher(text).matches();
    }
  }

  final List<PatternDescr> all = new ArrayList<>();
  final List<Constraint> constraints = new ArrayList<>();

  /** What is left of the evals whose comparisons have moved. It can follow all the patterns. */
  final List<String> evals = new ArrayList<>();

  /** The rule's other conditions. */
  final List<BaseDescr> others = new ArrayList<>();

  /** What each variable stands for. The path is empty for one that is bound to an expression. */
  private final Map<String, Operand> variables = new HashMap<>();

  private final Set<String> globals;

  Patterns(AndDescr conditions, Set<String> globals) {
    this.globals = globals;
    boolean leading = true;
    for (BaseDescr element : conditions.getDescrs()) {
      if (!leading || !take(element)) {
        others.add(element);
        leading &= element instanceof NotDescr || element instanceof ExistsDescr;
      }
    }
  }

  private boolean take(BaseDescr element) {
    if (element instanceof EvalDescr eval) {
      return takeEval(String.valueOf(eval.getContent()).strip());
    } else if (!isPlain(element)) {
      return false;
    }
    PatternDescr pattern = (PatternDescr) element;
    int index = all.size();
    all.add(pattern);
    if (pattern.getIdentifier() != null) {
      variables.put(pattern.getIdentifier(), new Operand(index, "this"));
    }
    textsOf(pattern).forEach(text -> read(index, text));
    return true;
  }

  /** Moves an eval's comparisons into the patterns, and tells whether it had any. */
  private boolean takeEval(String text) {
    List<String> parts = conjuncts(text);
    List<String> rest = new ArrayList<>();
    for (String part : parts) {
      Link link = linkIn(ELSEWHERE, part);
      if (link == null || Math.min(link.left.pattern, link.right.pattern) == ELSEWHERE) {
        rest.add(part);
      } else {
        int home = Math.max(link.left.pattern, link.right.pattern);
        constraints.add(new Constraint(home, "eval(" + part + ")", Set.of(), link));
      }
    }
    boolean taken = rest.size() < parts.size();
    if (taken && !rest.isEmpty()) {
      evals.add("eval(" + String.join(" && ", rest) + ")");
    }
    return taken;
  }

  private static List<String> textsOf(PatternDescr pattern) {
    return pattern.getConstraint().getDescrs().stream()
        .filter(ExprConstraintDescr.class::isInstance)
        .flatMap(one -> conjuncts(((ExprConstraintDescr) one).getExpression().strip()).stream())
        .toList();
  }

  /** Splits a constraint at each {@code &&} that means what a comma does. */
  private static List<String> conjuncts(String text) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String found = token.group();
      depth += "([".contains(found) ? 1 : ")]".contains(found) ? -1 : 0;
      if (depth == 0 && (found.equals("||") || found.equals("?"))) {
        return List.of(text);
      } else if (depth == 0
          && found.equals("&&")
          && !ABBREVIATED.matcher(text.substring(token.end())).matches()) {
        parts.add(text.substring(from, token.start()).strip());
        from = token.end();
      }
    }
    parts.add(text.substring(from).strip());
    return parts;
  }

  /** Returns the calls of {@code equals} in the other conditions that hide their pattern's key. */
  Map<String, Link> hiddenKeys() {
    Map<String, Link> hidden = new LinkedHashMap<>();
    for (PatternDescr pattern : others.stream().flatMap(Patterns::patternsIn).toList()) {
      Map<String, Link> keys = new LinkedHashMap<>();
      for (String text : textsOf(pattern)) {
        Link link = linkIn(ELSEWHERE, text);
        if (link != null
            && link.operator.equals("==")
            && Stream.of(link.left, link.right)
                .anyMatch(side -> side.pattern == ELSEWHERE && side.isIndexable())) {
          keys.put(text, link.seenFrom(ELSEWHERE));
        }
      }
      if (keys.keySet().stream().noneMatch(text -> text.contains("=="))) {
        hidden.putAll(keys);
      }
    }
    return hidden;
  }

  /** Returns the patterns over facts of the working memory, which alone can have an index. */
  private static Stream<PatternDescr> patternsIn(BaseDescr element) {
    if (element instanceof PatternDescr pattern) {
      if (pattern.getSource() instanceof AccumulateDescr accumulate) {
        return patternsIn(accumulate.getInput());
      } else if (pattern.getSource() instanceof CollectDescr collect) {
        return patternsIn(collect.getInputPattern());
      }
      return pattern.getSource() == null || pattern.getSource() instanceof EntryPointDescr
          ? Stream.of(pattern)
          : Stream.empty();
    }
    return element instanceof ConditionalElementDescr group
        ? group.getDescrs().stream().flatMap(Patterns::patternsIn)
        : Stream.empty();
  }

  private static boolean isPlain(BaseDescr element) {
    return element instanceof PatternDescr pattern
        && pattern.getSource() == null
        && !pattern.isQuery()
        && !pattern.isUnification()
        && pattern.getBehaviors().isEmpty()
        && pattern.getAnnotationNames().stream().allMatch(WATCH::equals)
        && pattern.getConstraint().getDescrs().stream()
            .allMatch(
                one ->
                    one instanceof ExprConstraintDescr constraint
                        && constraint.getType() == ExprConstraintDescr.Type.NAMED);
  }

  boolean isVariable(String name) {
    return variables.containsKey(name) || globals.contains(name);
  }

  private void read(int pattern, String text) {
    Set<Integer> needs =
        WORD.matcher(text)
            .results()
            .map(word -> variables.get(word.group(1)))
            .filter(Objects::nonNull)
            .map(Operand::pattern)
            .filter(owner -> owner != pattern)
            .collect(Collectors.toSet());
    Matcher binding = BINDING.matcher(text);
    if (binding.matches()) {
      variables.putIfAbsent(
          binding.group(1),
          new Operand(
              pattern,
              binding.group(2).matches(NAME) && !isVariable(binding.group(2))
                  ? binding.group(2)
                  : ""));
    }
    constraints.add(new Constraint(pattern, text, needs, linkIn(pattern, text)));
  }

  private @Nullable Link linkIn(int pattern, String text) {
    Matcher comparison = COMPARISON.matcher(text);
    Matcher equals = EQUALS.matcher(text);
    if (comparison.matches()) {
      return link(pattern, comparison.group(1), comparison.group(2), comparison.group(3));
    }
    return equals.matches()
        ? link(pattern, equals.group(equals.group(1) == null ? 2 : 1), "==", equals.group(3))
        : null;
  }

  private @Nullable Link link(int pattern, String left, String operator, String right) {
    Operand one = operand(pattern, left);
    Operand other = operand(pattern, right);
    return one == null || other == null || one.pattern == other.pattern
        ? null
        : new Link(one, operator, other);
  }

  /** Returns null for a literal, a constant, a global or a computed variable. */
  private @Nullable Operand operand(int pattern, String written) {
    String text =
        GETTER
            .matcher(written)
            .replaceAll(
                getter ->
                    Matcher.quoteReplacement(
                        getter.group(1).matches("\\p{Lu}{2}.*")
                            ? getter.group(1)
                            : StringUtils.uncapitalize(getter.group(1))));
    String head = StringUtils.substringBefore(text, '.');
    Operand variable = variables.get(head);
    if (variable != null) {
      return variable.path.isEmpty()
          ? null
          : new Operand(
              variable.pattern, withoutThis(variable.path + text.substring(head.length())));
    }
    boolean property =
        Character.isLowerCase(head.charAt(0))
            && !globals.contains(head)
            && !head.matches("true|false|null|java|com|org");
    return property ? new Operand(pattern, withoutThis(text)) : null;
  }

  private static String withoutThis(String path) {
    return path.replaceFirst("^this\\.", "");
  }
}
