package dev.corgi.kie.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.kie.api.KieBase;

/** Leaves parts of a program out for as long as it keeps a property, such as failing. */
final class Shrinker {
  private static final int MOST_TRIES_PER_PASS = 100;

  private final Predicate<Verdict> keeps;
  private Program program;
  private KieBase base;

  private Shrinker(Program program, Predicate<Verdict> keeps) {
    this.program = program;
    this.keeps = keeps;
    base = program.build();
  }

  static Program shrink(Program program, Predicate<Verdict> keeps) {
    Shrinker shrinker = new Shrinker(program, keeps);
    shrinker.shrinkScript();
    shrinker.shrinkRules();
    shrinker.shrinkScript();
    return shrinker.program;
  }

  private void shrinkScript() {
    // A script that stays long has a failure that needs many facts, and each try is slow.
    for (int chunk = Math.max(16, Integer.highestOneBit(program.script().size()) / 2);
        chunk > program.script().size() / MOST_TRIES_PER_PASS;
        chunk /= 2) {
      for (int end = program.script().size(); end > 0; end -= chunk) {
        Program smaller =
            program.with(program.rules(), without(program.script(), Math.max(0, end - chunk), end));
        program = keeps.test(Verdict.of(smaller, base)) ? smaller : program;
      }
    }
  }

  private void shrinkRules() {
    for (int rule = program.rules().size() - 1; rule >= 0; rule--) {
      tryRules(without(program.rules(), rule, rule + 1));
    }
    for (int rule = 0; rule < program.rules().size(); rule++) {
      for (int piece = program.rules().get(rule).size() - 2; piece > 0; piece--) {
        List<String> pieces = program.rules().get(rule);
        // A line break ends a condition, which goes whole; other pieces go one by one.
        int from =
            pieces.get(piece).equals("\n")
                ? Math.max(pieces.subList(0, piece).lastIndexOf("\n"), pieces.indexOf("when\n")) + 1
                : piece;
        boolean optional =
            from < piece || pieces.get(piece).startsWith(",") || pieces.get(piece).endsWith("\n");
        List<List<String>> rules = new ArrayList<>(program.rules());
        rules.set(rule, without(pieces, from, piece + 1));
        piece = optional && tryRules(rules) ? from : piece;
      }
    }
  }

  private boolean tryRules(List<List<String>> rules) {
    Program smaller = program.with(rules, program.script());
    KieBase built;
    try {
      built = smaller.build();
    } catch (RuntimeException doesNotCompile) {
      return false;
    }
    boolean kept = keeps.test(Verdict.of(smaller, built));
    if (kept) {
      program = smaller;
      base = built;
    }
    return kept;
  }

  private static <T> List<T> without(List<T> list, int from, int to) {
    List<T> rest = new ArrayList<>(list);
    rest.subList(from, to).clear();
    return rest;
  }
}
