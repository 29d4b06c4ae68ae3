package dev.corgi.kie;

import dev.corgi.kie.internal.boot.Support;
import dev.corgi.kie.internal.recording.Recording;
import dev.corgi.kie.internal.seam.Line;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.seam.Snapshot;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * Settings, explanations and matches for KieSessions.
 *
 * <p>The methods that read a session's facts do not disturb its agenda. Call them while the session
 * is not firing, and not from a consequence.
 */
public final class Corgi {
  private Corgi() {}

  /** Creates a KieSession with its own settings. */
  public static KieSession newKieSession(KieBase base, Settings settings) {
    return with(settings, base::newKieSession);
  }

  /**
   * Runs an action, and gives the sessions that it creates on this thread some settings in place of
   * the configured ones. A stateless session creates one at each {@code execute}.
   */
  public static <T> T with(Settings settings, Supplier<T> action) {
    String obstacle =
        settings.options.enabled() && settings.options.strict() ? Support.obstacle() : null;
    if (obstacle != null) {
      throw Support.refusal(obstacle);
    }
    return settings.options.during(action);
  }

  /** Tells where each rule and query of a KieBase runs in a new CORGI session. */
  public static List<RuleStatus> rules(KieBase base) {
    return Line.chosen().placements(base, null).stream().map(RuleStatus::new).toList();
  }

  /** Tells where each rule and query runs in a session. */
  public static List<RuleStatus> rules(KieSession session) {
    return Line.chosen().placements(session.getKieBase(), session).stream()
        .map(RuleStatus::new)
        .toList();
  }

  /**
   * Returns the counts of each rule and query since the JVM started. A KieSession counts if it has
   * {@code corgi.metrics=true}, a {@code corgi.report} or shadow mode. Any thread may ask at any
   * time.
   */
  public static List<RuleCounts> counts() {
    return Recording.ruleNames().stream()
        .map(name -> RuleCounts.of(name.get(0), name.get(1)))
        .toList();
  }

  /** Explains each rule and query of a KieBase. */
  public static List<Explanation> explain(KieBase base) {
    return explain(base, null);
  }

  /** Explains each rule and query, with the candidates that a session's facts leave. */
  public static List<Explanation> explain(KieSession session) {
    return explain(session.getKieBase(), session);
  }

  /**
   * Returns the current matches of a rule or query, fired or not, each found when the stream asks
   * for it. Nothing fires. Opening the stream costs one pass over the facts.
   *
   * <p>The stream is a snapshot: inserts, updates and deletes after this call neither add matches
   * to it nor take any away. The facts are not copied, though. Bindings, and the conditions that
   * are evaluated during iteration, see each object as it is when the stream reaches it.
   *
   * @param rule the name of a rule or query, with its package in front if that is ambiguous
   * @param arguments the arguments of a query
   * @throws IllegalArgumentException if there is no such rule, the arguments do not fit, or the
   *     rule uses something that CORGI has no graph for, such as a window or a recursive query
   */
  public static Stream<RuleMatch> matches(
      KieSession session, String rule, @Nullable Object... arguments) {
    return Line.chosen().snapshot(session).matches(rule, arguments).map(RuleMatch::new);
  }

  /** Tells whether a rule or query has a match now. See {@link #matches}. */
  public static boolean hasMatch(KieSession session, String rule, @Nullable Object... arguments) {
    return matches(session, rule, arguments).findFirst().isPresent();
  }

  /**
   * Counts the current matches of a rule or query, fired or not. Where its conditions are on pairs
   * of facts and form no cycle, none is visited. See {@link #matches}.
   *
   * @throws ArithmeticException if a long cannot hold their number
   */
  public static long count(KieSession session, String rule, @Nullable Object... arguments) {
    return Line.chosen().snapshot(session).count(rule, arguments);
  }

  private static List<Explanation> explain(KieBase base, @Nullable KieSession session) {
    List<Placement> placements = Line.chosen().placements(base, session);
    Snapshot snapshot =
        session == null ? Line.chosen().withoutFacts(base) : Line.chosen().snapshot(session);
    return placements.stream()
        .map(
            placement ->
                new Explanation(
                    new RuleStatus(placement),
                    snapshot.paths(placement).stream().map(Explainer::explain).toList(),
                    snapshot.hoards(placement),
                    snapshot.unindexedJoins(placement).stream()
                        .map(
                            join ->
                                new Explanation.UnindexedJoin(
                                    join.types(), join.facts(), join.crossProduct()))
                        .toList()))
        .toList();
  }
}
