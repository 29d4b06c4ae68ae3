package dev.corgi.kie.fuzz;

import dev.corgi.kie.Compiler;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Makes the program of a seed. */
final class Generator {
  /** Compiling takes longer than running, so neighbouring seeds share their rules. */
  static final int SCRIPTS_PER_RULE_BASE = 4;

  private Generator() {}

  static Program program(int seed, Recipe recipe) {
    int ruleBase = seed / SCRIPTS_PER_RULE_BASE;
    Random random = new Random(new SplittableRandom(ruleBase).nextLong());
    Extras extras = new Extras(recipe, ruleBase);
    List<List<String>> rules = new ArrayList<>();
    RuleWriter prefix = null;
    RuleWriter previous = null;
    for (int number = 0, count = 1 + random.nextInt(4); number < count; number++) {
      boolean inherits = previous != null && random.nextInt(10) == 0;
      RuleWriter writer =
          inherits
              ? previous.copy()
              : prefix != null && random.nextBoolean()
                  ? prefix.copy()
                  : new RuleWriter(random, extras);
      int inherited = inherits ? writer.conditions.size() : 0;
      for (int n =
              writer.conditions.isEmpty()
                  ? 2 + random.nextInt(3)
                  : (inherits ? 1 : random.nextInt(3));
          n > 0;
          n--) {
        writer.addCondition();
        prefix = number == 0 && n == 2 ? writer.copy() : prefix;
        // A branch that rules or alternatives share stays on Phreak.
        if (ruleBase % 5 == 3 && number > 0 && number == count - 1 && n == 1 + ruleBase % 2) {
          writer.addBranch(new Random(ruleBase));
        }
      }
      rules.add(writer.asRule("r" + number, inherits ? "r" + (number - 1) : null, inherited));
      previous = inherits ? null : writer;
    }
    if (random.nextInt(5) == 0) {
      rules.add(new RuleWriter(random, extras).asQuery("q"));
    }
    rules.addAll(extras.support(rules));
    Compiler compiler = compilerOf(ruleBase);
    boolean equality = random.nextInt(5) == 0;
    boolean jitted = random.nextInt(4) == 0;
    random = new Random(new SplittableRandom(~seed).nextLong());
    boolean large = random.nextInt(6) == 0 && recipe.facts() == 0;
    boolean sequential = extras.draws(Feature.SEQUENTIAL, 25);
    List<Program.Op> script = script(random, large, recipe);
    return new Program(
        compiler,
        equality,
        jitted,
        sequential,
        rules,
        sequential ? firedOnce(script) : script,
        random.nextInt(5) == 0 ? 0 : random.nextInt(60),
        large ? 12 : 2 + random.nextInt(3),
        recipe.facts());
  }

  /** Makes one rule without a script, so that no other rule dilutes its time. */
  static Program singleRule(int ruleBase, Recipe recipe) {
    Random random = new Random(new SplittableRandom(ruleBase).nextLong());
    Extras extras = new Extras(recipe, ruleBase);
    RuleWriter writer = new RuleWriter(random, extras);
    for (int n = 2 + random.nextInt(3); n > 0; n--) {
      writer.addCondition();
    }
    List<List<String>> rules = new ArrayList<>(List.of(writer.asRule("r0", null, 0)));
    rules.addAll(extras.support(rules));
    int range = List.of(3, 12, 100).get(random.nextInt(3));
    return new Program(compilerOf(ruleBase), false, true, false, rules, List.of(), 0, range, 0);
  }

  /** The executable model takes several times as long to compile. */
  static Compiler compilerOf(int ruleBase) {
    return ruleBase % 8 == 0 ? Compiler.MODEL : Compiler.CLASSIC;
  }

  private static List<Program.Op> script(Random random, boolean large, Recipe recipe) {
    List<Program.Op> script = new ArrayList<>();
    int facts = recipe.facts();
    for (int n = facts > 0 ? facts : large ? 40 : 3 + random.nextInt(10); n > 0; n--) {
      script.add(
          new Program.Op(
              random.nextInt(12) == 0 ? Program.Kind.INSERT_IN_STREAM : Program.Kind.INSERT,
              random.nextInt(3),
              random.nextInt(1000)));
    }
    List<Program.Kind> edits = edits(recipe);
    for (int round = 3 + random.nextInt(20); round > 0; round--) {
      int choice = random.nextInt(20);
      Program.Kind fire =
          choice < 11
              ? Program.Kind.FIRE
              : choice < 19 ? Program.Kind.FIRE_SOME : Program.Kind.FIRE_FILTERED;
      script.add(new Program.Op(fire, random.nextInt(4), 1 + random.nextInt(5)));
      if (random.nextInt(4) == 0) {
        Program.Kind[] others = {
          Program.Kind.FOCUS,
          Program.Kind.FOCUS,
          Program.Kind.QUERY,
          Program.Kind.QUERY,
          Program.Kind.INSERT_IN_STREAM,
          Program.Kind.CLEAR
        };
        script.add(
            new Program.Op(
                others[random.nextInt(others.length)], random.nextInt(3), random.nextInt(3)));
      }
      if (recipe.has(Feature.CLEARING) && random.nextInt(10) == 0) {
        script.add(new Program.Op(Program.Kind.CLEAR, 0, random.nextInt(Tracker.WAYS_TO_CLEAR)));
      }
      boolean bulk = recipe.keyed() && random.nextInt(5) == 0;
      for (int n = bulk ? facts / 10 : 1 + random.nextInt(random.nextBoolean() ? 1 : 4);
          n > 0;
          n--) {
        Program.Kind edit = edits.get(random.nextInt(edits.size()));
        // Among many facts, edits would seldom meet unless some aimed at the oldest.
        int targets =
            !recipe.keyed() ? 300 : bulk || random.nextBoolean() ? facts : Item.FACTS_PER_KEY;
        script.add(new Program.Op(edit, random.nextInt(targets), random.nextInt(1000)));
      }
    }
    script.add(new Program.Op(Program.Kind.FIRE, 0, 0));
    return script;
  }

  private static List<Program.Op> firedOnce(List<Program.Op> script) {
    return Stream.concat(
            script.stream().takeWhile(op -> op.kind().name().startsWith("INSERT")),
            Stream.of(new Program.Op(Program.Kind.FIRE, 0, 0)))
        .toList();
  }

  private static List<Program.Kind> edits(Recipe recipe) {
    List<Program.Kind> edits =
        new ArrayList<>(
            List.of(
                Program.Kind.INSERT,
                Program.Kind.INSERT,
                Program.Kind.SET_I,
                Program.Kind.SET_J,
                Program.Kind.UPDATE,
                Program.Kind.DELETE));
    if (recipe.has(Feature.MUTABLE_KEYS)) {
      edits.addAll(List.of(Program.Kind.SET_KEY, Program.Kind.REHASH_TAG));
    }
    if (recipe.changesInPlace()) {
      edits.add(Program.Kind.CHANGE);
    }
    if (recipe.has(Feature.SETTERS)) {
      edits.addAll(List.of(Program.Kind.CHANGE_SILENTLY, Program.Kind.CHANGE_SILENTLY));
    }
    return edits;
  }
}
