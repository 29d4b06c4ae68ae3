package dev.corgi.compare.silence;

import dev.corgi.compare.input.Consequences;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.Declaration;

/**
 * What a consequence may do, as far as its text tells. A fact whose type the text does not show
 * counts as one of any type, so that no rule is called silent on a guess.
 */
final class Effects {
  private static final String NAME = "[\\p{L}_$][\\p{L}\\p{N}_$]*";
  private static final String TYPE = "((?:" + NAME + "\\.)*\\p{Lu}[\\p{L}\\p{N}_$]*)";
  private static final Pattern STRING_OR_COMMENT =
      Pattern.compile("(\"(?:[^\"\\\\\\n]++|\\\\.)*+\")|//.*|/\\*(?s:.*?)\\*/");
  private static final Pattern CALL =
      Pattern.compile(
          "(?:(?<![\\w$.])|(?<=drools\\.|kcontext\\.|[)\\]]\\.))(insert|insertLogical|modify|update|delete|retract)\\s*\\(\\s*");
  private static final Pattern CREATION =
      Pattern.compile(
          "new\\s+"
              + TYPE
              + "|"
              + TYPE
              + "\\s*\\.\\s*(?:of|valueOf|from|create|builder|newBuilder)\\s*\\(");
  private static final Pattern VARIABLE = Pattern.compile("(" + NAME + ")\\s*[,)]");
  private static final Pattern FOCUS =
      Pattern.compile("(?:setFocus|getAgendaGroup)\\s*\\(\\s*(?:\"([^\"]*)\"\\s*\\)|[^)\\s])");
  private static final Pattern WRITE =
      Pattern.compile("\\b(?:set|add|remove)(\\p{Lu}\\w*)\\s*\\(|(\\w+)\\s*[-+*/]?=(?!=)");
  private static final Pattern WORD = Pattern.compile("(?:\\b(?:get|is)(?=\\p{Lu}))?(\\w+)");

  private final RuleImpl rule;
  private final List<String> imports;
  private final ClassLoader loader;
  private final String code;
  private final List<Class<?>> inserted = new ArrayList<>();
  private final List<Class<?>> changed = new ArrayList<>();
  private final List<Class<?>> deleted = new ArrayList<>();
  private final Set<String> written = new HashSet<>();
  private final Set<String> groups = new HashSet<>();
  private boolean anyGroup;

  Effects(RuleImpl rule, Consequences.Source source, ClassLoader loader) {
    this.rule = rule;
    this.loader = loader;
    imports = source.imports();
    code =
        STRING_OR_COMMENT
            .matcher(source.text())
            .replaceAll(found -> found.group(1) == null ? " " : "\"\"");
    for (Matcher call = CALL.matcher(code); call.find(); ) {
      List<Class<?>> list =
          switch (call.group(1)) {
            case "insert", "insertLogical" -> inserted;
            case "modify", "update" -> changed;
            default -> deleted;
          };
      list.add(typeAt(call.end()));
    }
    WRITE
        .matcher(code)
        .results()
        .forEach(
            write ->
                written.add(write.group(write.group(1) == null ? 2 : 1).toLowerCase(Locale.ROOT)));
    String uncommented = STRING_OR_COMMENT.matcher(source.text()).replaceAll("$1");
    for (Matcher focus = FOCUS.matcher(uncommented); code.contains("setFocus") && focus.find(); ) {
      anyGroup |= focus.group(1) == null;
      groups.add(String.valueOf(focus.group(1)));
    }
    if (rule.getAutoFocus()) {
      groups.add(rule.getAgendaGroup());
    }
  }

  boolean inserts(Class<?> type) {
    return touches(inserted, type);
  }

  boolean insertsLogically() {
    return code.contains("insertLogical");
  }

  boolean deletes(Class<?> type) {
    return touches(deleted, type);
  }

  /** Tells whether it changes a fact of a type in a property that a condition reads, or in any. */
  boolean changes(Class<?> type, String condition) {
    return touches(changed, type)
        && (written.isEmpty()
            || condition.isEmpty()
            || WORD.matcher(condition)
                .results()
                .anyMatch(word -> written.contains(word.group(1).toLowerCase(Locale.ROOT))));
  }

  boolean focuses(String group) {
    return anyGroup || groups.contains(group);
  }

  private static boolean touches(List<Class<?>> types, Class<?> type) {
    return types.stream()
        .anyMatch(each -> type.isAssignableFrom(each) || each.isAssignableFrom(type));
  }

  /** Returns the type of the expression at a place in the code. */
  private Class<?> typeAt(int place) {
    Matcher creation = CREATION.matcher(code).region(place, code.length());
    Matcher variable = VARIABLE.matcher(code).region(place, code.length());
    if (creation.lookingAt()) {
      return resolve(creation.group(creation.group(1) == null ? 2 : 1));
    } else if (code.startsWith("\"", place)) {
      return String.class;
    } else if (!variable.lookingAt()) {
      return Object.class;
    }
    Declaration bound = rule.getDeclarations().get(variable.group(1));
    if (bound != null && bound.getDeclarationClass() != null) {
      return ClassUtils.primitiveToWrapper(bound.getDeclarationClass());
    }
    String name = "(?<![\\w$])" + Pattern.quote(variable.group(1));
    Matcher created = Pattern.compile(name + "\\s*=\\s*new\\s+" + TYPE).matcher(code);
    Matcher declared = Pattern.compile(TYPE + "\\s+" + name + "\\s*[=:;]").matcher(code);
    return created.find()
        ? resolve(created.group(1))
        : declared.find() ? resolve(declared.group(1)) : Object.class;
  }

  private Class<?> resolve(String name) {
    String outer = name.replaceAll("\\..*", "");
    return Stream.concat(
            imports.stream()
                .filter(each -> each.endsWith("." + outer) || each.endsWith(".*"))
                .map(each -> each.substring(0, each.lastIndexOf('.') + 1) + name),
            Stream.of(rule.getPackageName() + "." + name, name, "java.lang." + name))
        .flatMap(this::load)
        .findFirst()
        .orElse(Object.class);
  }

  private Stream<Class<?>> load(String name) {
    try {
      return Stream.of(ClassUtils.getClass(loader, name, false));
    } catch (ClassNotFoundException | LinkageError notThere) {
      return Stream.empty();
    }
  }
}
