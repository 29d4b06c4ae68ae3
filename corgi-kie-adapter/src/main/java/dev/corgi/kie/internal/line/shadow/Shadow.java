package dev.corgi.kie.internal.line.shadow;

import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.plan.Placements;
import dev.corgi.kie.internal.recording.Recording;
import dev.corgi.kie.internal.recording.RuleRecord;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.settings.Options;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.rule.consequence.InternalMatch;
import org.jspecify.annotations.Nullable;

/** The shadow of one KieSession or rule unit. It runs on the thread that evaluates the rules. */
final class Shadow {
  final ReteEvaluator session;
  final KieBasePlan plan;
  final Options options;
  final Updates updates;

  /** False if {@code corgi.sample} has left this KieSession out, or if it is only counted. */
  final boolean compares;

  private final Recording recording;
  private final Map<TerminalNode, Observed> paths = new IdentityHashMap<>();
  private final List<Family> families = new ArrayList<>();

  private int version;

  /** The path whose evaluation is under way. */
  private @Nullable Observed current;

  Shadow(ReteEvaluator session, KieBasePlan plan, Options options) {
    this.session = session;
    this.plan = plan;
    this.options = options;
    recording = Recording.in(options.report());
    compares =
        options.mode() == Options.Mode.SHADOW
            && ThreadLocalRandom.current().nextDouble() < options.sample();
    updates = new Updates(session);
    version = plan.version();
  }

  /** Runs an evaluation on Phreak, whatever becomes of CORGI's. */
  void evaluate(TerminalNode terminal, ShadowExecutor executor, Runnable onPhreak) {
    Observed path = null;
    try {
      path = prepare(terminal);
    } catch (RuntimeException | Error e) {
      recordOf(terminal).failed(e);
    }
    Observed outer = current;
    current = path;
    try {
      if (path == null) {
        onPhreak.run();
      } else {
        path.evaluate(executor, onPhreak);
      }
    } finally {
      current = outer;
    }
  }

  /** Returns a path that is ready to be evaluated, or null if it has no join. */
  private @Nullable Observed prepare(TerminalNode terminal) {
    followRuleChanges();
    Observed path = pathOf(terminal);
    if (!path.considered) {
      path.considered = true;
      open(terminal);
    }
    updates.deliver();
    return path.hasJoin() ? path : null;
  }

  private void open(TerminalNode terminal) {
    Placements placements = plan.placements(options);
    Placement placement = placements.of(terminal);
    if (placement != null && placement.onCorgi()) {
      List<Observed> members = placements.family(terminal).stream().map(this::pathOf).toList();
      Family family = new Family(this, members, placements.locks());
      families.add(family);
      family.open();
    }
  }

  void made(TerminalNode terminal, RuleTerminalNodeLeftTuple match) {
    Observed path = pathOf(terminal);
    if (path.outcome != null) {
      path.outcome.made().add(match);
    } else {
      path.evaluatedUnseen();
    }
  }

  void withdrawn(InternalMatch match) {
    if (!compares) {
      return;
    }
    // A match that no-loop has kept off the agenda at first never gets an item.
    RuleAgendaItem item = match.getRuleAgendaItem();
    Observed path = item == null ? current : paths.get(item.getTerminalNode());
    if (path != null && path.outcome != null) {
      path.outcome
          .withdrawn()
          .add(new Outcome.Withdrawal((RuleTerminalNodeLeftTuple) match, match.isQueued()));
    } else if (path != null) {
      path.evaluatedUnseen();
    }
  }

  private Observed pathOf(TerminalNode terminal) {
    return paths.computeIfAbsent(terminal, key -> new Observed(key, recordOf(key), session));
  }

  RuleRecord recordOf(TerminalNode terminal) {
    return plan.journal.recordOf(terminal, recording);
  }

  /** Looks at each change of rules by itself, since one may undo another. */
  void expectRuleChanges() {
    plan.listen();
    dropChanged();
  }

  void followRuleChanges() {
    if (version != plan.version()) {
      version = plan.version();
      dropChanged();
      plan.announce(options);
      plan.journal.placed(options, plan.placements(options));
    }
  }

  private void dropChanged() {
    families.removeIf(Family::stopIfRulesChanged);
    paths.keySet().removeIf(terminal -> terminal.getLeftTupleSource() == null);
  }

  /** Forgets all facts and matches, and with them every reason to have stopped. */
  void clear() {
    paths.clear();
    families.clear();
    updates.clear();
  }
}
