package dev.corgi.compare.joins;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.drools.drl.ast.descr.AndDescr;
import org.drools.drl.ast.descr.BaseDescr;
import org.drools.drl.ast.descr.ExprConstraintDescr;
import org.drools.drl.ast.descr.PatternDescr;
import org.jspecify.annotations.Nullable;

/**
 * The plain patterns with which a rule begins, and how their constraints tie them together. Only a
 * comparison of two properties is taken apart. Any other constraint stays as and where it was
 * written.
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

  /** A property of a pattern's fact, or {@code this}. */
  record Operand(int pattern, String path) {
    boolean isIndexable() {
      return !path.contains(".");
    }
  }

  /** A comparison between two patterns, which can be written in either. */
  record Link(Operand left, String operator, Operand right) {}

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

  /** What each variable stands for. The path is empty for one that is bound to an expression. */
  private final Map<String, Operand> variables = new HashMap<>();

  private final Set<String> globals;

  Patterns(AndDescr conditions, Set<String> globals) {
    this.globals = globals;
    conditions.getDescrs().stream()
        .takeWhile(Patterns::isPlain)
        .forEach(pattern -> all.add((PatternDescr) pattern));
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).getIdentifier() != null) {
        variables.put(all.get(i).getIdentifier(), new Operand(i, "this"));
      }
      for (BaseDescr constraint : all.get(i).getConstraint().getDescrs()) {
        read(i, ((ExprConstraintDescr) constraint).getExpression().strip());
      }
    }
  }

  private static boolean isPlain(BaseDescr element) {
    return element instanceof PatternDescr pattern
        && pattern.getSource() == null
        && !pattern.isQuery()
        && !pattern.isUnification()
        && pattern.getBehaviors().isEmpty()
        && pattern.getAnnotationNames().isEmpty()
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
    Matcher comparison = COMPARISON.matcher(text);
    Matcher equals = EQUALS.matcher(text);
    Link link = null;
    if (binding.matches()) {
      variables.putIfAbsent(
          binding.group(1),
          new Operand(
              pattern,
              binding.group(2).matches(NAME) && !isVariable(binding.group(2))
                  ? binding.group(2)
                  : ""));
    } else if (comparison.matches()) {
      link = link(pattern, comparison.group(1), comparison.group(2), comparison.group(3));
    } else if (equals.matches()) {
      link = link(pattern, equals.group(equals.group(1) == null ? 2 : 1), "==", equals.group(3));
    }
    constraints.add(new Constraint(pattern, text, needs, link));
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
