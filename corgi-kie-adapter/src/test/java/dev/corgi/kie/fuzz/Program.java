package dev.corgi.kie.fuzz;

import dev.corgi.kie.Compiler;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kie.api.KieBase;
import org.kie.api.conf.EqualityBehaviorOption;
import org.kie.api.conf.KieBaseOption;
import org.kie.internal.conf.ConstraintJittingThresholdOption;
import org.kie.internal.conf.IndexLeftBetaMemoryOption;
import org.kie.internal.conf.IndexRightBetaMemoryOption;
import org.kie.internal.conf.ShareBetaNodesOption;

/**
 * A rule base and a script.
 *
 * @param rules each as pieces of DRL, any of which the shrinker may try to leave out
 * @param acts how many firings may change facts
 * @param range how many values the small whole numbers have
 * @param facts how many facts the keys are spread for
 */
record Program(
    Compiler compiler,
    boolean equality,
    boolean jitted,
    List<List<String>> rules,
    List<Op> script,
    int acts,
    int range,
    int facts) {
  /** One step of a script. What the two numbers mean depends on its kind. */
  record Op(Kind kind, int target, int value) {}

  enum Kind {
    INSERT,
    INSERT_IN_STREAM,
    SET_I,
    SET_J,
    UPDATE,
    DELETE,
    SET_KEY,
    REHASH_TAG,
    CHANGE,
    CHANGE_SILENTLY,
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

  private static final Map<List<Object>, KieBase> LAST_BUILT = new HashMap<>();
  private static final Map<List<Object>, KieBase> LAST_PLAIN = new HashMap<>();

  KieBase build() {
    return remember(LAST_BUILT, this::compile);
  }

  /** Builds the rules without shared nodes or indexes, where stock Drools has fewer faults. */
  KieBase buildPlain() {
    return remember(
        LAST_PLAIN,
        () ->
            compile(
                ShareBetaNodesOption.NO,
                IndexLeftBetaMemoryOption.NO,
                IndexRightBetaMemoryOption.NO));
  }

  private KieBase remember(Map<List<Object>, KieBase> last, Supplier<KieBase> build) {
    List<Object> key = List.of(compiler, equality, jitted, rules);
    last.keySet().retainAll(Set.of(key));
    return last.computeIfAbsent(key, same -> build.get());
  }

  private KieBase compile(KieBaseOption... more) {
    // MVEL compiles a constraint on another thread after some uses, and then treats NaN
    // differently.
    return compiler.build(
        drl(),
        Stream.concat(
                Stream.of(
                    ConstraintJittingThresholdOption.get(jitted ? 0 : -1),
                    equality ? EqualityBehaviorOption.EQUALITY : EqualityBehaviorOption.IDENTITY),
                Arrays.stream(more))
            .toArray(KieBaseOption[]::new));
  }

  Program with(List<List<String>> otherRules, List<Op> otherScript) {
    return new Program(compiler, equality, jitted, otherRules, otherScript, acts, range, facts);
  }

  Program sized(int otherActs, int otherFacts) {
    return new Program(compiler, equality, jitted, rules, script, otherActs, range, otherFacts);
  }

  /** Returns a DRL file, with the script in comments. */
  String asFile() {
    return "// %s, equality %s, jitted %s, acts %d, range %d, facts %d\n// %s\n%s"
        .formatted(
            compiler,
            equality,
            jitted,
            acts,
            range,
            facts,
            script.stream()
                .map(op -> op.kind + " " + op.target + " " + op.value)
                .collect(Collectors.joining("; ")),
            drl());
  }
}
