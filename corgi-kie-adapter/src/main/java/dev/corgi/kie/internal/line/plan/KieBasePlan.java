package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.routing.Routes;
import dev.corgi.kie.internal.line.staging.Warnings;
import dev.corgi.kie.internal.settings.Options;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.reteoo.TerminalNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.kiebase.AfterRuleAddedEvent;
import org.kie.api.event.kiebase.AfterRuleRemovedEvent;
import org.kie.api.event.kiebase.BeforeKieBaseUnlockedEvent;
import org.kie.api.event.kiebase.BeforeRuleAddedEvent;
import org.kie.api.event.kiebase.BeforeRuleRemovedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.kie.api.event.kiebase.KieBaseEventListener;

/**
 * What all sessions of a KieBase share. It lives among the KieBase's listeners, so that it hears of
 * changed rules and is collected with it.
 */
public final class KieBasePlan extends DefaultKieBaseEventListener {
  public final InternalKnowledgeBase base;
  public final Translator translator;
  public final Announcement announcement;
  public final Warnings warnings = new Warnings();
  public final Journal journal = new Journal(this);

  // All are written under ReteooBuilder's monitor, which a thread that changes rules holds.
  private volatile @Nullable Placements placements;
  private final Map<Choice, Placements> byChoice = new ConcurrentHashMap<>();
  private volatile int version;

  /** Whether Drools has begun to add rules, and has not told of the end. */
  private volatile boolean adding;

  /** The same for a removal. */
  private volatile boolean removing;

  /** Whether an addition of rules has ever ended in an exception. */
  private volatile boolean broken;

  /** The settings that have a say in where a rule runs. */
  private record Choice(boolean auto, boolean anyOrder, List<String> phreakRules) {

    static Choice of(Options options) {
      return new Choice(
          options.mode() == Options.Mode.AUTO, options.anyOrder(), options.phreakRules());
    }

    /** Spares the first KieSession the tens of milliseconds that a record's first equals takes. */
    boolean isDefault() {
      return !auto && !anyOrder && phreakRules.isEmpty();
    }
  }

  private KieBasePlan(InternalKnowledgeBase base) {
    this.base = base;
    announcement = new Announcement(base.getId());
    translator = new Translator(base.getRuleBaseConfiguration());
  }

  public static KieBasePlan of(InternalKnowledgeBase base) {
    KieBasePlan plan = find(base);
    if (plan == null) {
      synchronized (KieBasePlan.class) {
        plan = find(base);
        if (plan == null) {
          plan = new KieBasePlan(base);
          base.addEventListener(plan);
        }
      }
    }
    if (plan.adding) {
      // An application's listener may hear of the new rules before this one does.
      plan.invalidate();
    }
    return plan;
  }

  /** Returns the plan for a new session, or refuses it before anything is built. */
  public static KieBasePlan forSession(InternalKnowledgeBase base, Options options) {
    KieBasePlan plan = of(base);
    if (plan.removing) {
      plan.forgetRemoved();
    }
    Placements current = plan.placements(options);
    if (options.strict()) {
      current.refuseFallback();
    }
    plan.announce(options);
    plan.journal.opened(options, current);
    return plan;
  }

  private static @Nullable KieBasePlan find(InternalKnowledgeBase base) {
    for (KieBaseEventListener listener : base.getKieBaseEventListeners()) {
      if (listener instanceof KieBasePlan plan) {
        return plan;
      }
    }
    return null;
  }

  /**
   * Prepares for a change of rules, even if the application has removed the KieBase's listeners.
   */
  public void listen() {
    if (!base.getKieBaseEventListeners().contains(this)) {
      base.addEventListener(this);
      invalidate();
    }
    placements();
  }

  /** Logs where the rules run, unless the log has told of that already. */
  public void announce(Options options) {
    if (options.enabled()) {
      announcement.of(placements(options), options);
    }
  }

  /** Returns how many paths a rule has. */
  public int branches(RuleImpl rule) {
    TerminalNode[] terminals =
        base.getReteooBuilder().getTerminalNodes(rule.getFullyQualifiedName());
    return terminals == null ? 0 : terminals.length;
  }

  /**
   * Tells whether new and updated matches of a rule differ, as they do to an activation group and
   * to no-loop in several branches. Its fired matches must then be kept.
   */
  public boolean tellsNewFromUpdated(RuleImpl rule) {
    return Nodes.hasActivationGroup(rule) || (rule.isNoLoop() && branches(rule) > 1);
  }

  /** Returns a number that changes when the rules do. */
  public int version() {
    return version;
  }

  /** Returns where the rules run by default. */
  public Placements placements() {
    Placements current = placements;
    return current != null ? current : place();
  }

  /** Returns where the rules run under some settings. */
  public Placements placements(Options options) {
    Choice choice = Choice.of(options);
    Placements current = choice.isDefault() ? placements() : byChoice.get(choice);
    if (current == null) {
      synchronized (base.getReteooBuilder()) {
        List<TerminalNode> terminals = placements().terminals();
        current =
            byChoice.computeIfAbsent(
                choice, same -> new Placements(base, terminals, options, terminal -> null));
      }
    }
    return current;
  }

  /** Returns the routes of a session, or null if its rules are not placed as those of a new one. */
  public @Nullable Routes routes(Placements own, Options options) {
    if (own != placements(options)) {
      return null;
    }
    Routes known = own.routes;
    if (known == null) {
      synchronized (base.getReteooBuilder()) {
        known = own == placements(options) ? own.makeRoutes(base) : null;
      }
    }
    return known;
  }

  private Placements place() {
    synchronized (base.getReteooBuilder()) {
      Placements current = placements;
      if (current == null) {
        List<TerminalNode> listed = Placements.terminalsOf(base);
        current =
            new Placements(
                base,
                broken ? Placements.withUnlisted(listed) : listed,
                Options.DEFAULTS,
                terminal -> null);
        translator.retain(current.terminals());
        placements = current;
      }
      return current;
    }
  }

  void invalidate() {
    synchronized (base.getReteooBuilder()) {
      Stream.concat(Stream.ofNullable(placements), byChoice.values().stream())
          .flatMap(old -> Stream.ofNullable(old.routes))
          .forEach(Routes::setOutdated);
      placements = null;
      byChoice.clear();
      version = version + 1;
    }
  }

  @Override
  public void beforeRuleAdded(BeforeRuleAddedEvent event) {
    adding = true;
  }

  @Override
  public void afterRuleAdded(AfterRuleAddedEvent event) {
    adding = false;
    invalidate();
  }

  /**
   * ReteooBuilder forgets a rule before sessions evaluate it a last time. They must still find it
   * placed then, or Phreak would take the staged facts of the nodes that it shares.
   */
  @Override
  public void beforeRuleRemoved(BeforeRuleRemovedEvent event) {
    removing = true;
    if (!base.getWorkingMemories().isEmpty()) {
      placements();
    }
  }

  /** Places the rest at once, because the next removal may be one that no event tells of. */
  @Override
  public void afterRuleRemoved(AfterRuleRemovedEvent event) {
    removing = false;
    forgetRemoved();
    if (!base.getWorkingMemories().isEmpty()) {
      placements();
    }
  }

  /**
   * No event tells of the rules that go when updateToVersion removes a whole file, nor of those
   * that were added before an exception.
   */
  @Override
  public void beforeKieBaseUnlocked(BeforeKieBaseUnlockedEvent event) {
    if (adding) {
      adding = false;
      broken = true;
      invalidate();
    }
    removing = false;
    forgetRemoved();
  }

  private void forgetRemoved() {
    Placements current = placements;
    if (current != null
        && current.terminals().stream().anyMatch(t -> t.getLeftTupleSource() == null)) {
      invalidate();
    }
  }
}
