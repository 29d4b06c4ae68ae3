package dev.corgi.kie.internal.boot;

import java.util.Arrays;
import org.drools.base.RuleBase;
import org.drools.base.factmodel.traits.TraitFactory;
import org.drools.base.rule.accessor.GlobalResolver;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.AgendaGroupFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.PropagationContextFactory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.RuntimeComponentFactory;
import org.drools.core.rule.accessor.FactHandleFactory;
import org.drools.core.time.TimerService;
import org.drools.kiesession.factory.RuntimeComponentFactoryImpl;
import org.drools.kiesession.factory.WorkingMemoryFactory;
import org.jspecify.annotations.Nullable;
import org.kie.api.marshalling.ObjectMarshallingStrategy;
import org.kie.api.marshalling.ObjectMarshallingStrategyAcceptor;
import org.kie.api.runtime.Environment;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.KieSessionsPool;
import org.kie.api.runtime.StatelessKieSession;

/**
 * The service through which KieSessions get CORGI. It is loaded under any Drools since 8, so it
 * leaves all that differs between them to the chosen line. It asks the factory that it has
 * displaced for everything else.
 */
@SuppressWarnings("serial")
public final class RuntimeHook extends RuntimeComponentFactoryImpl {
  /** Holds the factory that Drools would use without CORGI; rule units bring one of their own. */
  private static final class Stock {
    static final RuntimeComponentFactory FACTORY =
        StockService.find(RuntimeComponentFactory.class, RuntimeHook.class)
            .orElseGet(RuntimeComponentFactoryImpl::new);

    /** Whether it makes KieSessions, or a part of them that CORGI would replace, in its own way. */
    static final boolean OWNS_SESSIONS =
        StockService.overrides(
            FACTORY,
            RuntimeComponentFactoryImpl.class,
            Arrays.asList(
                "createStatefulSession",
                "getWorkingMemoryFactory",
                "getAgendaFactory",
                "getEntryPointFactory"));

    static final @Nullable Factories OWN = OWNS_SESSIONS ? null : Support.adapter();
  }

  /** Without an adapter this gives way to Drools' own factory, unless it has sessions to refuse. */
  @Override
  public int servicePriority() {
    if (Support.adapter() != null || Support.isRequired()) {
      return 1000;
    } else if (Support.isWanted()) {
      Support.warn(Support.problem());
    }
    return -1000;
  }

  @Override
  public InternalWorkingMemory createStatefulSession(
      RuleBase base, Environment environment, SessionConfiguration config, boolean fromPool) {
    Factories line = Support.adapter();
    if (line == null || !Stock.OWNS_SESSIONS) {
      return super.createStatefulSession(base, environment, config, fromPool);
    }
    String problem = Stock.FACTORY.getClass().getName() + " makes the KieSessions here";
    if (line.isRequired()) {
      throw new IllegalStateException(problem + ". Remove it, or set corgi.fallback=allow.");
    } else if (line.isWanted()) {
      Support.warn(problem);
    }
    return Stock.FACTORY.createStatefulSession(base, environment, config, fromPool);
  }

  @Override
  protected WorkingMemoryFactory getWorkingMemoryFactory() {
    if (Stock.OWN != null) {
      return Stock.OWN.sessions(super.getWorkingMemoryFactory());
    } else if (Support.isRequired()) {
      throw Support.refusal();
    } else if (Support.isWanted()) {
      Support.warn(Support.problem());
    }
    return super.getWorkingMemoryFactory();
  }

  @Override
  public EntryPointFactory getEntryPointFactory() {
    return Stock.OWN != null ? Stock.OWN.entryPoints() : Stock.FACTORY.getEntryPointFactory();
  }

  @Override
  public AgendaFactory getAgendaFactory(SessionConfiguration config) {
    AgendaFactory stock = Stock.FACTORY.getAgendaFactory(config);
    return Stock.OWN != null ? Stock.OWN.agendas(stock) : stock;
  }

  @Override
  public FactHandleFactory getFactHandleFactoryService() {
    return Stock.FACTORY.getFactHandleFactoryService();
  }

  @Override
  public AgendaGroupFactory getAgendaGroupFactory() {
    return Stock.FACTORY.getAgendaGroupFactory();
  }

  @Override
  public PropagationContextFactory getPropagationContextFactory() {
    return Stock.FACTORY.getPropagationContextFactory();
  }

  @Override
  public TraitFactory getTraitFactory(RuleBase base) {
    return Stock.FACTORY.getTraitFactory(base);
  }

  @Override
  public GlobalResolver createGlobalResolver(ReteEvaluator session, Environment environment) {
    return Stock.FACTORY.createGlobalResolver(session, environment);
  }

  @Override
  public TimerService createTimerService(ReteEvaluator session) {
    return Stock.FACTORY.createTimerService(session);
  }

  @Override
  public StatelessKieSession createStatelessSession(RuleBase base, KieSessionConfiguration config) {
    return Stock.FACTORY.createStatelessSession(base, config);
  }

  @Override
  public KieSessionsPool createSessionsPool(RuleBase base, int initialSize) {
    return Stock.FACTORY.createSessionsPool(base, initialSize);
  }

  @Override
  public ObjectMarshallingStrategy createDefaultObjectMarshallingStrategy(
      ObjectMarshallingStrategyAcceptor acceptor) {
    return Stock.FACTORY.createDefaultObjectMarshallingStrategy(acceptor);
  }
}
