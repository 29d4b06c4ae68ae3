package dev.corgi.kie.internal.settings;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Names of rules, with or without their package, in which {@code *} stands for any text. */
public final class RuleNames {
  private final List<Predicate<String>> names;

  public RuleNames(List<String> names) {
    this.names = names.stream().map(RuleNames::compile).toList();
  }

  public boolean include(String name, String qualifiedName) {
    return names.stream().anyMatch(one -> one.test(name) || one.test(qualifiedName));
  }

  private static Predicate<String> compile(String name) {
    String literals =
        Arrays.stream(name.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*"));
    return Pattern.compile(literals, Pattern.DOTALL).asMatchPredicate();
  }
}
