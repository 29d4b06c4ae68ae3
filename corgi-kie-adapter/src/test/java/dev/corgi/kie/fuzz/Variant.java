package dev.corgi.kie.fuzz;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.kie.api.KieBase;

/**
 * Settings under which a program runs on CORGI.
 *
 * @param ordered whether the run must be in Phreak's order
 * @param extra what else happens in the run
 */
record Variant(String name, Settings settings, boolean ordered, Extra extra) {
  enum Extra {
    NONE,
    /** A listener hears of each match that is created or cancelled. */
    LISTENS,
    /** At some step the facts get Drools' own tuples, as before a change of rules. */
    RESTAGES
  }

  private static final int MOST_FACTS_VERIFIED = 40;
  private static final int DEFAULT = 10_000;
  private static final int UNLIMITED = Integer.MAX_VALUE;
  private static final Pattern WANTED = Pattern.compile(System.getProperty("fuzz.variants", ""));
  private static final List<Variant> ALL = all();

  /** Returns those that suit a program, and whose names {@code -Dfuzz.variants} finds. */
  static List<Variant> of(Program program, KieBase base) {
    boolean ordered = !needsAnyOrder(base);
    // Nested loops take long, and read live values, which pending matches rightly ignore.
    boolean verifiable = program.facts() <= MOST_FACTS_VERIFIED && !program.changesUnannounced();
    return ALL.stream()
        .filter(one -> WANTED.matcher(one.name).find())
        .filter(one -> ordered || !one.ordered)
        .filter(one -> verifiable || !one.name.endsWith("verified"))
        .toList();
  }

  /** Tells whether some rule stays on Phreak unless its order is free. */
  static boolean needsAnyOrder(KieBase base) {
    return Corgi.rules(base).stream().anyMatch(rule -> rule.reason().contains("corgi.order=any"));
  }

  /** Returns what happens in the run on Phreak that this one is compared with. */
  Extra heard() {
    return extra == Extra.LISTENS ? extra : Extra.NONE;
  }

  private static List<Variant> all() {
    List<Variant> all = new ArrayList<>();
    for (int lookahead : new int[] {UNLIMITED, 1, 2, DEFAULT}) {
      for (String tuning : List.of("small", "default", "large")) {
        all.add(of(lookahead, tuning, true, Extra.NONE));
      }
    }
    for (Extra extra : List.of(Extra.LISTENS, Extra.RESTAGES)) {
      all.add(of(UNLIMITED, "small", true, extra));
      all.add(of(1, "large", true, extra));
    }
    all.add(of(UNLIMITED, "small", false, Extra.NONE));
    all.add(of(1, "large", false, Extra.NONE));
    all.add(of(2, "default", false, Extra.NONE));
    Variant searched = of(1, "default", true, Extra.NONE);
    all.add(
        new Variant(
            searched.name + ", verified", searched.settings.verify(true), true, Extra.NONE));
    return all;
  }

  private static Variant of(int lookahead, String tuning, boolean ordered, Extra extra) {
    return new Variant(
        "look-ahead %s, %s tuning%s%s"
            .formatted(
                lookahead == UNLIMITED ? "unlimited" : lookahead,
                tuning,
                ordered ? "" : ", any order",
                switch (extra) {
                  case NONE -> "";
                  case LISTENS -> ", listening";
                  case RESTAGES -> ", restaged";
                }),
        Sessions.corgiWith(
            Map.of(
                "corgi.lookahead",
                String.valueOf(lookahead),
                "corgi.internal.tuning",
                tuning,
                "corgi.order",
                ordered ? "phreak" : "any")),
        ordered,
        extra);
  }
}
