package dev.corgi.kie.fuzz;

import dev.corgi.kie.Compiler;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Makes the program of a seed. */
final class Generator {
  /** Compiling takes longer than running, so neighbouring seeds share their rules. */
  private static final int SCRIPTS_PER_RULE_BASE = 4;

  private Generator() {}

  static Program program(int seed) {
    int ruleBase = seed / SCRIPTS_PER_RULE_BASE;
    Random random = new Random(new SplittableRandom(ruleBase).nextLong());
    List<List<String>> rules = new ArrayList<>();
    RuleWriter prefix = null;
    RuleWriter previous = null;
    for (int number = 0, count = 1 + random.nextInt(4); number < count; number++) {
      boolean inherits = previous != null && random.nextInt(10) == 0;
      RuleWriter writer =
          inherits
              ? previous.copy()
              : prefix != null && random.nextBoolean() ? prefix.copy() : new RuleWriter(random);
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
      rules.add(new RuleWriter(random).asQuery("q"));
    }
    // The executable model takes several times as long to compile.
    Compiler compiler = ruleBase % 8 == 0 ? Compiler.MODEL : Compiler.CLASSIC;
    boolean equality = random.nextInt(5) == 0;
    boolean jitted = random.nextInt(4) == 0;
    random = new Random(new SplittableRandom(~seed).nextLong());
    boolean large = random.nextInt(6) == 0;
    return new Program(
        compiler,
        equality,
        jitted,
        rules,
        script(random, large),
        random.nextInt(5) == 0 ? 0 : random.nextInt(60),
        large ? 12 : 2 + random.nextInt(3));
  }

  private static List<Program.Op> script(Random random, boolean large) {
    List<Program.Op> script = new ArrayList<>();
    for (int n = large ? 40 : 3 + random.nextInt(10); n > 0; n--) {
      script.add(
          new Program.Op(
              random.nextInt(12) == 0 ? Program.Kind.INSERT_IN_STREAM : Program.Kind.INSERT,
              random.nextInt(3),
              random.nextInt(1000)));
    }
    Program.Kind[] edits = {
      Program.Kind.INSERT,
      Program.Kind.INSERT,
      Program.Kind.SET_I,
      Program.Kind.SET_J,
      Program.Kind.UPDATE,
      Program.Kind.DELETE
    };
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
      for (int n = 1 + random.nextInt(random.nextBoolean() ? 1 : 4); n > 0; n--) {
        script.add(
            new Program.Op(
                edits[random.nextInt(edits.length)], random.nextInt(300), random.nextInt(1000)));
      }
    }
    script.add(new Program.Op(Program.Kind.FIRE, 0, 0));
    return script;
  }
}
