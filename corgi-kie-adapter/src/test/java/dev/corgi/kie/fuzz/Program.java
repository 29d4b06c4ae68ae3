package dev.corgi.kie.fuzz;

import dev.corgi.kie.Compiler;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kie.api.KieBase;
import org.kie.api.conf.EqualityBehaviorOption;
import org.kie.api.conf.KieBaseOption;
import org.kie.api.conf.SequentialOption;
import org.kie.internal.conf.ConstraintJittingThresholdOption;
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
    boolean sequential,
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

  private static final Map<StockFault.Cure, KieBase> LAST_BUILT =
      new EnumMap<>(StockFault.Cure.class);
  private static List<Object> lastRules = List.of();

  KieBase build() {
    return build(StockFault.Cure.NONE);
  }

  KieBase build(StockFault.Cure cure) {
    synchronized (LAST_BUILT) {
      List<Object> key = List.of(compiler, equality, jitted, sequential, rules);
      if (!key.equals(lastRules)) {
        LAST_BUILT.clear();
        lastRules = key;
      }
      return LAST_BUILT.computeIfAbsent(cure, same -> compile(cure.options()));
    }
  }

  private KieBase compile(List<KieBaseOption> more) {
    // MVEL compiles a constraint on another thread after some uses, and then treats NaN
    // differently.
    return compiler.build(
        drl(),
        Stream.concat(
                Stream.of(
                    ConstraintJittingThresholdOption.get(jitted ? 0 : -1),
                    sequential ? SequentialOption.YES : SequentialOption.NO,
                    // In sequential mode a shared join would keep its rules on Phreak.
                    sequential ? ShareBetaNodesOption.NO : ShareBetaNodesOption.YES,
                    equality ? EqualityBehaviorOption.EQUALITY : EqualityBehaviorOption.IDENTITY),
                more.stream())
            .toArray(KieBaseOption[]::new));
  }

  Program with(List<List<String>> otherRules, List<Op> otherScript) {
    return new Program(
        compiler, equality, jitted, sequential, otherRules, otherScript, acts, range, facts);
  }

  /** Returns it with consequences that change nothing, and with no firing that stops early. */
  Program passive() {
    List<Op> whole =
        script.stream()
            .map(op -> op.kind == Kind.FIRE_SOME ? new Op(Kind.FIRE, 0, 0) : op)
            .toList();
    return with(rules, whole).sized(0, facts);
  }

  boolean callsQueries() {
    return Extras.callsQueries(drl());
  }

  boolean changesUnannounced() {
    return (acts > 0 && drl().contains("changeSilently"))
        || script.stream().anyMatch(op -> op.kind == Kind.CHANGE_SILENTLY);
  }

  /** Returns the names of the rules that have some text, or extend one that has. */
  List<String> rulesWith(String text) {
    List<String> names = new ArrayList<>();
    for (List<String> pieces : rules) {
      String[] head = pieces.get(0).strip().split(" ");
      if (String.join("", pieces).contains(text) || names.contains(head[head.length - 1])) {
        names.add(head[1]);
      }
    }
    return names;
  }

  /** Returns the conditions of a rule or query, with those of the rule that it extends. */
  String conditionsOf(String name) {
    for (List<String> pieces : rules) {
      String[] head = pieces.get(0).strip().split("[ (]");
      if (head[1].equals(name)) {
        return (head.length > 2 && head[2].equals("extends") ? conditionsOf(head[3]) : "")
            + String.join("", pieces).replaceFirst("(?s)then\n.*", "");
      }
    }
    return "";
  }

  Program sized(int otherActs, int otherFacts) {
    return new Program(
        compiler, equality, jitted, sequential, rules, script, otherActs, range, otherFacts);
  }

  /** Returns a DRL file, with the script in comments. */
  String asFile() {
    return "// %s, equality %s, jitted %s, sequential %s, acts %d, range %d, facts %d\n// %s\n%s"
        .formatted(
            compiler,
            equality,
            jitted,
            sequential,
            acts,
            range,
            facts,
            script.stream()
                .map(op -> op.kind + " " + op.target + " " + op.value)
                .collect(Collectors.joining("; ")),
            drl());
  }
}
