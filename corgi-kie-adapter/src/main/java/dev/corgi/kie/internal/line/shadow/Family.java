package dev.corgi.kie.internal.line.shadow;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.match.BetaNetwork;
import dev.corgi.kie.internal.line.plan.Translation;
import dev.corgi.kie.internal.recording.RuleRecord;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.drools.core.RuleSessionConfiguration;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;

/**
 * The twins of paths that share nodes, with a CORGI memory of their own. Whatever they throw ends
 * here, and ends the family.
 */
final class Family {
  static final String UNSEEN =
      "Phreak took changes out of turn, as it does for an event, a change of rules or a restored"
          + " KieSession";
  private static final String RULES_CHANGED =
      "a rule with the same first pattern was added or removed while the KieSession held facts";

  final Shadow shadow;
  private final List<Observed> members;
  private final boolean locks;

  /** The rules under each first pattern. Drools may evaluate any of them when they change. */
  private final Map<LeftTupleNode, List<Rule>> neighbours = new IdentityHashMap<>();

  private @Nullable ShadowHost host;
  private boolean evaluating;
  private @Nullable Throwable thrown;

  Family(Shadow shadow, List<Observed> members, boolean locks) {
    this.shadow = shadow;
    this.members = members;
    this.locks = locks;
  }

  /** Gives each member a twin, unless Phreak is ahead already. */
  void open() {
    ShadowHost own = new ShadowHost(shadow, this);
    host = own;
    own.setStampsCauses(locks);
    members.forEach(member -> member.considered = true);
    try {
      BetaNetwork memory =
          new BetaNetwork(new Environment(own, shadow.options.policy(), () -> false));
      RuleSessionConfiguration config = shadow.session.getRuleSessionConfiguration();
      for (Observed member : members) {
        if (config.getForceEagerActivationFilter().accept(member.terminal.getRule())) {
          stop("the KieSession forces eager activation, which keeps a rule on Phreak");
          return;
        }
        Translation translation = shadow.plan.translator.of(member.terminal);
        if (!translation.called().isEmpty()) {
          stop("shadow mode does not follow the calls of a query");
          return;
        }
        member.twin = new Twin(this, member, translation, memory, own);
        neighbours.computeIfAbsent(translation.nodes()[0], Family::rulesUnder);
      }
      if (!own.peeks.stream().allMatch(Peek::isInStep)) {
        stop(UNSEEN);
      }
    } catch (RuntimeException | Error e) {
      fail(members.get(0), e);
    }
  }

  private static List<Rule> rulesUnder(LeftTupleNode root) {
    return List.of(root.getAssociatedRules());
  }

  /** Evaluates a twin, just before Phreak evaluates its path. */
  void begin(Twin twin, InternalAgendaGroup group) {
    if (evaluating) {
      stop("a condition or a listener had it evaluated in the middle of an evaluation");
      return;
    }
    evaluating = true;
    try {
      if (twin.peeks.stream().allMatch(Peek::isInStep)) {
        twin.evaluate(group);
      } else {
        stop(UNSEEN);
      }
    } catch (RuntimeException | Error e) {
      // Whether this is CORGI's fault depends on what Phreak is about to do.
      thrown = e;
    }
  }

  /** Compares a twin with Phreak's evaluation, and tells whether it was able to. */
  boolean end(Twin twin, Outcome phreak, long nanos) {
    evaluating = false;
    try {
      if (host == null) {
        return false;
      } else if (thrown != null) {
        fail(twin.path, thrown);
        return false;
      } else if (!twin.peeks.stream().allMatch(Peek::finish)) {
        stop("Phreak put off some changes that it had been asked to take");
        return false;
      }
      boolean compared = twin.compare(phreak, nanos);
      host.endCallsAfter(members.size());
      return compared;
    } catch (RuntimeException | Error e) {
      fail(twin.path, e);
      return false;
    }
  }

  /** Moves a fact behind the others, as Phreak has. */
  void touch(Peek peek, TupleImpl tuple) {
    try {
      if (!evaluating) {
        peek.touch(tuple);
      }
    } catch (RuntimeException | Error e) {
      fail(members.get(0), e);
    }
  }

  /** An exception leaves Phreak's memories in the middle of an evaluation. */
  void phreakThrew(Throwable e) {
    stop(
        (thrown != null && thrown.getClass() == e.getClass() ? "both matchers" : "Phreak")
            + " threw "
            + e.getClass().getName());
  }

  /** Tells whether it has stopped, for that reason or an earlier one. */
  boolean stopIfRulesChanged() {
    if (neighbours.entrySet().stream()
        .anyMatch(root -> !isSame(root.getValue(), rulesUnder(root.getKey())))) {
      stop(RULES_CHANGED);
    }
    return host == null;
  }

  /** A new version of a rule equals the old one. */
  private static boolean isSame(List<Rule> before, List<Rule> now) {
    Set<Rule> known = Collections.newSetFromMap(new IdentityHashMap<>());
    known.addAll(before);
    return before.size() == now.size() && known.containsAll(now);
  }

  void stop(String why) {
    if (close()) {
      records().forEach(record -> record.stopped(why));
    }
  }

  private void fail(Observed culprit, Throwable e) {
    if (close()) {
      culprit.record.failed(e);
      String why = "CORGI threw in \"" + culprit.terminal.getRule().getName() + "\", which shares";
      records()
          .filter(record -> record != culprit.record)
          .forEach(record -> record.stopped(why + " a join with it"));
    }
  }

  private Stream<RuleRecord> records() {
    return members.stream().map(member -> member.record).distinct();
  }

  /** Lets go of CORGI's memory, and tells whether there was one. */
  private boolean close() {
    ShadowHost own = host;
    host = null;
    thrown = null;
    members.forEach(member -> member.twin = null);
    if (own != null) {
      own.peeks.forEach(shadow.updates::forget);
    }
    return own != null;
  }
}
