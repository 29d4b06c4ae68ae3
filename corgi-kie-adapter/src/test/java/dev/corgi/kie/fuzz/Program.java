package dev.corgi.kie.fuzz;

import dev.corgi.kie.Compiler;
import java.util.List;
import java.util.stream.Collectors;
import org.kie.api.KieBase;
import org.kie.api.conf.EqualityBehaviorOption;
import org.kie.internal.conf.ConstraintJittingThresholdOption;

/**
 * A rule base and a script.
 *
 * @param rules each as pieces of DRL, any of which the shrinker may try to leave out
 * @param acts how many firings may change facts
 * @param range how many values the small whole numbers have
 */
record Program(
    Compiler compiler,
    boolean equality,
    List<List<String>> rules,
    List<Op> script,
    int acts,
    int range) {
  /** One step of a script. What the two numbers mean depends on its kind. */
  record Op(Kind kind, int target, int value) {}

  enum Kind {
    INSERT,
    INSERT_IN_STREAM,
    SET_I,
    SET_J,
    UPDATE,
    DELETE,
    FIRE,
    FIRE_SOME,
    FIRE_FILTERED,
    FOCUS,
    CLEAR,
    QUERY
  }

  String drl() {
    return """
    package fuzz;
    import dev.corgi.kie.fuzz.Item;
    import dev.corgi.kie.fuzz.Item.A;
    import dev.corgi.kie.fuzz.Item.B;
    import dev.corgi.kie.fuzz.Item.C;
    import dev.corgi.kie.fuzz.Item.Derived;
    import java.util.List;
    global dev.corgi.kie.fuzz.Tracker t;
    """
        + rules.stream().map(pieces -> String.join("", pieces)).collect(Collectors.joining("\n"));
  }

  KieBase build() {
    // MVEL compiles a constraint on another thread after some uses, and then treats NaN
    // differently.
    return compiler.build(
        drl(),
        ConstraintJittingThresholdOption.get(acts % 4 == 1 ? 0 : -1),
        equality ? EqualityBehaviorOption.EQUALITY : EqualityBehaviorOption.IDENTITY);
  }

  Program with(List<List<String>> otherRules, List<Op> otherScript) {
    return new Program(compiler, equality, otherRules, otherScript, acts, range);
  }

  /** Returns a DRL file, with the script in comments. */
  String asFile() {
    return "// %s, equality %s, acts %d, range %d\n// %s\n%s"
        .formatted(
            compiler,
            equality,
            acts,
            range,
            script.stream()
                .map(op -> op.kind + " " + op.target + " " + op.value)
                .collect(Collectors.joining("; ")),
            drl());
  }
}
