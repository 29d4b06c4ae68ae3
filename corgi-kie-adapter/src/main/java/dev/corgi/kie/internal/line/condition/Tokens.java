package dev.corgi.kie.internal.line.condition;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The words of an MVEL expression. A cast to a whole number, or a chain of properties, is one. */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\(\\s*(?:int|long)\\s*\\)|[\\p{L}_$][\\w$]*(?:\\.[\\p{L}_$][\\w$]*(?:\\(\\))?)*+|[\\w.]+"
              + "|\\+\\+|--|&&|\\|\\||[=!<>]=|\\S");

  private final Deque<String> rest = new ArrayDeque<>();

  Tokens(String text) {
    TOKEN.matcher(text).results().map(MatchResult::group).forEach(rest::add);
  }

  /** Tells whether a token is a literal that is certain to be a decimal int. */
  static boolean isInt(String token) {
    return token.matches("0|[1-9]\\d{0,8}");
  }

  boolean isEmpty() {
    return rest.isEmpty();
  }

  /** Returns the next token and leaves it; at the end, an empty one. */
  String peek() {
    return rest.isEmpty() ? "" : rest.getFirst();
  }

  String next() {
    return rest.isEmpty() ? "" : rest.remove();
  }

  /** Takes the next token if it is a given one. */
  boolean take(String token) {
    return token.equals(rest.peek()) && rest.poll() != null;
  }
}
