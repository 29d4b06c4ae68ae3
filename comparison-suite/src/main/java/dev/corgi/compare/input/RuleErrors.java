package dev.corgi.compare.input;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kie.api.builder.Message;
import org.kie.api.io.ResourceType;

/** Turns Drools' compile errors into one line each, with the file, the line and a suggestion. */
final class RuleErrors {
  private static final int SHOWN = 5;
  private static final Pattern WORD = Pattern.compile("[\\p{L}_$][\\p{L}\\p{N}_$]*");
  private static final Pattern UNKNOWN_MEMBER =
      Pattern.compile("unable to resolve method using strict-mode: ([\\w.$]+)\\.([\\w$]+)\\(");
  private static final Pattern EXPRESSION =
      Pattern.compile("(?m)Unable to Analyse Expression (.+):$");
  private static final Pattern UNKNOWN_NAME =
      Pattern.compile(
          "Unable to resolve ObjectType '([^']+)'|Unable to create Field Extractor for"
              + " '([^']+)'|([\\w$.]+) cannot be resolved|Unknown field ([\\w$]+)|symbol:\\s+\\w+"
              + " ([\\w$]+)|The method ([\\w$]+)\\([^)]*\\) is undefined");
  private static final Pattern ABOUT_A_TYPE =
      Pattern.compile(
          "ObjectType|resolved to a type|[Ii]mport|symbol:\\s+class|Unable to find class");
  private static final Pattern UNREADABLE =
      Pattern.compile("Line (\\d{1,9}):(\\d{1,9}) no viable alternative at input ''");

  private RuleErrors() {}

  static String describe(List<Message> errors, List<RuleFiles.RuleFile> files) {
    List<ConsequenceErrors.Located> located =
        errors.stream().anyMatch(error -> error.getText().contains("Rule Compilation error"))
            ? ConsequenceErrors.in(files)
            : List.of();
    List<String> lines =
        errors.stream()
            .filter(
                error ->
                    errors.size() == 1
                        || !error.getText().contains("Parser returned a null Package"))
            .limit(100)
            .flatMap(error -> describe(error, located, files))
            .distinct()
            .toList();
    return lines.stream().limit(SHOWN).collect(Collectors.joining("\n"))
        + (lines.size() > SHOWN ? "\n... and more." : "");
  }

  private static Stream<String> describe(
      Message error, List<ConsequenceErrors.Located> located, List<RuleFiles.RuleFile> files) {
    RuleFiles.RuleFile file =
        files.stream()
            .filter(f -> String.valueOf(error.getPath()).endsWith(f.path()))
            .max(Comparator.comparingInt(f -> f.path().length()))
            .orElse(files.get(0));
    List<ConsequenceErrors.Located> parts =
        located.stream()
            .filter(part -> part.path().equals(file.path()) && part.ruleLine() == error.getLine())
            .filter(part -> error.getText().contains(part.text()))
            .toList();
    return parts.isEmpty()
        ? Stream.of(describe(error.getText(), file, error.getLine(), files))
        : parts.stream().map(part -> describe(part.text(), file, part.line(), files));
  }

  private static String describe(
      String error, RuleFiles.RuleFile file, int reported, List<RuleFiles.RuleFile> files) {
    Optional<String> stray = strayCharacter(error, file);
    if (stray.isPresent()) {
      return stray.get();
    }
    Set<String> words =
        files.stream()
            .flatMap(f -> WORD.matcher(Objects.toString(f.text(), "")).results())
            .map(MatchResult::group)
            .collect(Collectors.toCollection(TreeSet::new));
    Matcher member = UNKNOWN_MEMBER.matcher(error);
    Matcher name = UNKNOWN_NAME.matcher(error);
    String unknown = null;
    String problem = StringUtils.abbreviate(StringUtils.normalizeSpace(error), 300) + ".";
    if (member.find()) {
      unknown = member.group(2);
      problem = member.group(1) + " has no property or variable \"" + unknown + "\".";
      words.addAll(propertiesOf(member.group(1)));
    } else if (name.find()) {
      unknown =
          IntStream.rangeClosed(1, name.groupCount())
              .mapToObj(name::group)
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow();
      problem = "\"" + unknown + "\" is unknown.";
    }
    if (unknown != null && unknown.matches("[gs]et\\p{Lu}.*")) {
      String prefix = unknown.substring(0, 3);
      words.addAll(words.stream().map(word -> prefix + StringUtils.capitalize(word)).toList());
    }
    boolean aboutType = ABOUT_A_TYPE.matcher(error).find();
    words.removeIf(word -> aboutType && !Character.isUpperCase(word.charAt(0)));
    Optional<String> near =
        Optional.ofNullable(unknown)
            .flatMap(word -> Names.closest(word, words))
            .map(word -> "Did you mean \"" + word + "\"?");
    String advice =
        aboutType
            ? near.map(question -> question + " If not, check").orElse("Check")
                + " the imports, and give your classes and their jars with --classpath."
            : unknown == null
                ? "Check this line and the one before it."
                : near.orElse(
                    "Check the spelling and the imports, and give your classes with --classpath.");
    int line =
        file.type() == ResourceType.DTABLE ? 0 : lineOf(error, unknown, file.text(), reported);
    return file.name() + (line > 0 ? ":" + line : "") + ": " + problem + " " + advice;
  }

  /** Drools quotes nothing for a no-break space or a curly quote, which pasted rules often have. */
  private static Optional<String> strayCharacter(String error, RuleFiles.RuleFile file) {
    Matcher place = UNREADABLE.matcher(error);
    String text = file.text();
    if (text == null || file.type() == ResourceType.DTABLE || !place.find()) {
      return Optional.empty();
    }
    int line = Integer.parseInt(place.group(1));
    int column = Integer.parseInt(place.group(2));
    return text.lines()
        .skip(Math.max(0, line - 1))
        .findFirst()
        .filter(row -> column < row.length() && row.charAt(column) > '~')
        .map(row -> row.codePointAt(column))
        .map(
            character ->
                "%s:%d: DRL does not allow U+%04X (%s) here. Type a plain character in its place."
                    .formatted(
                        file.name(),
                        line,
                        character,
                        Objects.toString(Character.getName(character), "unassigned")
                            .toLowerCase(Locale.ROOT)));
  }

  /** For some errors Drools gives the line of the rule, or no line at all. */
  private static int lineOf(
      String error, @Nullable String unknown, @Nullable String text, int reported) {
    if (text == null) {
      return reported;
    }
    // The name alone may stand in many sound rules before the broken one.
    Matcher expression = EXPRESSION.matcher(error);
    List<String> lines = text.lines().toList();
    return Stream.of(expression.find() ? expression.group(1) : null, unknown)
        .filter(Objects::nonNull)
        .map(part -> Pattern.compile("(?<![\\w$])" + Pattern.quote(part) + "(?![\\w$])"))
        .flatMapToInt(
            part ->
                IntStream.rangeClosed(Math.max(1, reported), lines.size())
                    .filter(line -> part.matcher(lines.get(line - 1)).find()))
        .findFirst()
        .orElse(reported);
  }

  private static Set<String> propertiesOf(String type) {
    try {
      return Shape.of(Class.forName(type, false, RuleErrors.class.getClassLoader())).names();
    } catch (ClassNotFoundException declaredInTheRules) {
      return Set.of();
    }
  }
}
