package dev.corgi.kie.internal;

import dev.corgi.kie.internal.drools.DroolsVersion;
import dev.corgi.kie.internal.session.Installer;
import dev.corgi.kie.internal.settings.Options;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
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
import org.kie.api.marshalling.ObjectMarshallingStrategy;
import org.kie.api.marshalling.ObjectMarshallingStrategyAcceptor;
import org.kie.api.runtime.Environment;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.KieSessionsPool;
import org.kie.api.runtime.StatelessKieSession;
import org.slf4j.LoggerFactory;

/**
 * The service through which KieSessions get CORGI. It is loaded under any version of Drools, so it
 * names no class that differs between them and leaves those to {@link Installer}. It asks the
 * factory that it has displaced for everything else.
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
            Set.of(
                "createStatefulSession",
                "getWorkingMemoryFactory",
                "getAgendaFactory",
                "getEntryPointFactory"));

    static final AtomicBoolean WARNED = new AtomicBoolean();
  }

  private static boolean installs() {
    return DroolsVersion.isSupported() && !Stock.OWNS_SESSIONS;
  }

  @Override
  public int servicePriority() {
    return 1000;
  }

  @Override
  public InternalWorkingMemory createStatefulSession(
      RuleBase base, Environment environment, SessionConfiguration config, boolean fromPool) {
    if (installs()) {
      return super.createStatefulSession(base, environment, config, fromPool);
    }
    boolean supported = DroolsVersion.isSupported();
    String problem =
        supported
            ? Stock.FACTORY.getClass().getName() + " makes the KieSessions here"
            : DroolsVersion.problem();
    Options options = Options.current();
    if (options.enabled() && options.strict()) {
      throw new IllegalStateException(
          problem
              + (supported ? ". Remove it" : ". Use that version")
              + ", or set corgi.fallback=allow.");
    } else if (options.enabled() && !Stock.WARNED.getAndSet(true)) {
      LoggerFactory.getLogger("dev.corgi.kie").warn("{}. All rules stay on Phreak.", problem);
    }
    return Stock.FACTORY.createStatefulSession(base, environment, config, fromPool);
  }

  @Override
  protected WorkingMemoryFactory getWorkingMemoryFactory() {
    Options options = Options.current();
    return options.enabled() ? Installer.sessions(options) : super.getWorkingMemoryFactory();
  }

  @Override
  public EntryPointFactory getEntryPointFactory() {
    return installs() ? Installer.entryPoints() : Stock.FACTORY.getEntryPointFactory();
  }

  @Override
  public AgendaFactory getAgendaFactory(SessionConfiguration config) {
    AgendaFactory stock = Stock.FACTORY.getAgendaFactory(config);
    return installs() ? Installer.agendas(stock) : stock;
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
