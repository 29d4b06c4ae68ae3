package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.kie.api.KieBase;
import org.kie.api.conf.KieBaseOption;
import org.kie.api.runtime.KieSession;

/** Runs one script on both matchers. */
public final class Twins {
  public static final String HEADER =
      """
      package twins;
      import dev.corgi.kie.Fact.A;
      import dev.corgi.kie.Fact.B;
      import dev.corgi.kie.Fact.C;
      global java.util.List log;
      """;
  public static final String PAIR = rule("pair", "$a : A() $b : B(x == $a.x)");

  private Twins() {}

  /** Returns a rule that logs its name, {@code $a} and {@code $b}. */
  public static String rule(String name, String conditions) {
    return "rule \"%s\" when %s then log.add(\"%s \" + $a + $b); end\n"
        .formatted(name, conditions, name);
  }

  /** As {@link #rule}, for a rule whose matches may fire in any order. */
  public static String anyOrder(String name, String conditions) {
    return rule(name, conditions).replaceFirst(" when ", " @corgiOrder(\"any\") when ");
  }

  public static KieBase build(String rules, KieBaseOption... options) {
    return Compiler.CLASSIC.build(HEADER + rules, options);
  }

  /** Inserts As and Bs whose x is their id modulo 2. */
  public static void fill(KieSession session, int each) {
    for (int id = 0; id < each; id++) {
      session.insert(new Fact.A(id, id % 2));
      session.insert(new Fact.B(id, id % 2));
    }
  }

  public static List<String> run(
      KieBase base, Settings settings, BiConsumer<KieSession, List<String>> script) {
    KieSession session = Corgi.newKieSession(base, settings);
    List<String> log = Collections.synchronizedList(new ArrayList<>());
    session.setGlobal("log", log);
    try {
      script.accept(session, log);
      return log;
    } finally {
      session.dispose();
    }
  }

  /** Returns the log of a script on CORGI, after checking that Phreak's memories stayed empty. */
  public static List<String> onCorgi(KieBase base, BiConsumer<KieSession, List<String>> script) {
    return onCorgi(base, Sessions.VERIFIED, script);
  }

  public static List<String> onCorgi(
      KieBase base, Settings settings, BiConsumer<KieSession, List<String>> script) {
    return run(
        base, settings, script.andThen((session, log) -> Sessions.assertPhreakIsEmpty(session)));
  }

  /** Asserts that a script logs the same on both matchers, and returns that. */
  public static List<String> same(KieBase base, BiConsumer<KieSession, List<String>> script) {
    List<String> expected = run(base, Sessions.PHREAK, script);
    assertThat(onCorgi(base, script)).isNotEmpty().isEqualTo(expected);
    return expected;
  }

  /**
   * As {@link #same}, but without {@code corgi.verify}, whose nested loops call every getter and
   * see every unannounced change.
   */
  public static List<String> sameUnverified(
      KieBase base, BiConsumer<KieSession, List<String>> script) {
    List<String> expected = run(base, Sessions.PHREAK, script);
    assertThat(expected).as("the log on Phreak").isNotEmpty();
    assertThat(onCorgi(base, Sessions.CORGI, script)).isEqualTo(expected);
    return expected;
  }

  /** Returns the log of a script in which every join that can be is searched. */
  public static List<String> searched(KieBase base, BiConsumer<KieSession, List<String>> script) {
    return onCorgi(
        base,
        Sessions.corgiWith(Map.of("corgi.lookahead", "1", "corgi.internal.tuning", "large")),
        script);
  }
}
