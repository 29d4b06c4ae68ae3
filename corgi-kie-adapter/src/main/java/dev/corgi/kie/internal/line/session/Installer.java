package dev.corgi.kie.internal.line.session;

import dev.corgi.kie.internal.boot.Support;
import dev.corgi.kie.internal.line.agenda.CorgiAgenda;
import dev.corgi.kie.internal.line.agenda.UnitAgenda;
import dev.corgi.kie.internal.line.own.Agendas;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.plan.Known;
import dev.corgi.kie.internal.line.shadow.ShadowSession;
import dev.corgi.kie.internal.line.shadow.ShadowUnitAgenda;
import dev.corgi.kie.internal.recording.Flight;
import dev.corgi.kie.internal.recording.Recording;
import dev.corgi.kie.internal.seam.Fields;
import dev.corgi.kie.internal.settings.Options;
import org.drools.core.RuleSessionConfiguration;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.core.common.InternalAgenda;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.impl.ActivationsManagerImpl;
import org.drools.core.phreak.PropagationEntry;
import org.drools.core.rule.accessor.FactHandleFactory;
import org.drools.kiesession.factory.PhreakWorkingMemoryFactory;
import org.drools.kiesession.factory.WorkingMemoryFactory;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.Environment;
import org.slf4j.LoggerFactory;

/** Puts a {@link SessionEngine} into new KieSessions and rule unit instances. */
public final class Installer {
  private static final EntryPointFactory ENTRY_POINTS =
      Agendas.entryPoints(Installer::installInUnit);

  private Installer() {}

  public static EntryPointFactory entryPoints() {
    return ENTRY_POINTS;
  }

  public static AgendaFactory agendas(AgendaFactory stock) {
    return Agendas.factory(Installer::agendaFor, stock);
  }

  private static @Nullable InternalAgenda agendaFor(InternalWorkingMemory session) {
    if (session.getKnowledgeBase().getRuleBaseConfiguration().isParallelExecution()) {
      return null;
    }
    return session instanceof CorgiSession
        ? new CorgiAgenda(session)
        : session instanceof ShadowSession shadowed ? shadowed.newAgenda() : null;
  }

  public static WorkingMemoryFactory sessions(Options options) {
    return new WorkingMemoryFactory() {
      @Override
      public InternalWorkingMemory createWorkingMemory(
          long id,
          InternalKnowledgeBase base,
          SessionConfiguration config,
          Environment environment) {
        KieBasePlan plan = planFor(base, config.as(RuleSessionConfiguration.KEY), options);
        if (plan == null || hasNothingToDo(plan, options)) {
          return PhreakWorkingMemoryFactory.getInstance()
              .createWorkingMemory(id, base, config, environment);
        }
        return phreakDecides(options)
            ? new ShadowSession(id, base, config, environment, options, plan)
            : new CorgiSession(id, base, config, environment, options, plan);
      }

      /** A session that is restored from a snapshot is rebuilt in Phreak's memories. */
      @Override
      public InternalWorkingMemory createWorkingMemory(
          long id,
          InternalKnowledgeBase base,
          FactHandleFactory handles,
          long propagations,
          SessionConfiguration config,
          Environment environment) {
        return PhreakWorkingMemoryFactory.getInstance()
            .createWorkingMemory(id, base, handles, propagations, config, environment);
      }
    };
  }

  /**
   * Tells whether a KieBase in stream mode has all its joins on Phreak, and nobody counts them.
   * Each event has such rules evaluated, so to pass those evaluations on would cost a tenth. A rule
   * that is added later then stays on Phreak in the sessions that are open.
   */
  private static boolean hasNothingToDo(KieBasePlan plan, Options options) {
    return isInStreamMode(plan.base)
        && !options.strict()
        && !options.records()
        && !phreakDecides(options)
        && !Flight.isOn()
        && plan.placements(options).hasAllJoinsOnPhreak();
  }

  public static boolean isInStreamMode(InternalKnowledgeBase base) {
    return base.getRuleBaseConfiguration().getEventProcessingMode() == EventProcessingOption.STREAM;
  }

  /** Under {@code phreak} a session comes here only to be counted, which a shadow does too. */
  private static boolean phreakDecides(Options options) {
    return options.mode() == Options.Mode.SHADOW || !options.enabled();
  }

  /** Returns the plan for a new session, or null if the session must do without CORGI. */
  private static @Nullable KieBasePlan planFor(
      InternalKnowledgeBase base, RuleSessionConfiguration config, Options options) {
    String obstacle = Known.obstacleIn(config);
    if (obstacle != null && options.strict()) {
      throw Support.refusal("CORGI can take no part, because " + obstacle);
    } else if (obstacle != null) {
      KieBasePlan.of(base).announcement.ofStockSession(obstacle, options);
      return null;
    }
    try {
      return KieBasePlan.forSession(base, options);
    } catch (RuntimeException | LinkageError e) {
      if (options.strict()) {
        throw e;
      }
      LoggerFactory.getLogger("dev.corgi.kie")
          .warn("A KieSession stays on Phreak, because CORGI could not place its rules.", e);
      if (options.records()) {
        Recording.in(options.report())
            .problem(
                "CORGI could not place the rules of a KieSession, and took no part in it: "
                    + e.getClass().getName()
                    + ".");
      }
      return null;
    }
  }

  /** RuleUnitExecutorImpl has no factory. Asking for entry points is all it does that shows it. */
  private static void installInUnit(ReteEvaluator unit) {
    if (unit instanceof StatefulKnowledgeSessionImpl
        || unit.getActivationsManager().getClass() != ActivationsManagerImpl.class
        || !(unit.getKnowledgeBase() instanceof InternalKnowledgeBase base)) {
      return;
    }
    Options options = Options.current();
    KieBasePlan plan =
        options.enabled() || options.records()
            ? planFor(base, unit.getRuleSessionConfiguration(), options)
            : null;
    if (plan != null && phreakDecides(options)) {
      Fields.setter(unit.getClass(), "activationsManager")
          .accept(unit, new ShadowUnitAgenda(unit, plan, options));
    } else if (plan != null) {
      UnitAgenda agenda = new UnitAgenda(unit);
      Fields.setter(unit.getClass(), "activationsManager").accept(unit, agenda);
      agenda.addPropagation(new InstallInUnit(plan, options));
    }
  }

  /** Runs before the unit's first insert, when its constructor has set the field to replace. */
  private static final class InstallInUnit extends PropagationEntry.AbstractPropagationEntry {
    private final KieBasePlan plan;
    private final Options options;

    InstallInUnit(KieBasePlan plan, Options options) {
      this.plan = plan;
      this.options = options;
    }

    @Override
    public void internalExecute(ReteEvaluator unit) {
      SessionEngine engine = new SessionEngine(unit, plan, options);
      engine.evaluator.installIn(unit);
      ((UnitAgenda) unit.getActivationsManager()).setEvaluations(engine);
    }
  }
}
