package dev.corgi.kie.internal.boot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.StreamSupport;
import org.drools.base.RuleBase;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.core.reteoo.RuntimeComponentFactory;
import org.drools.core.rule.accessor.FactHandleFactory;
import org.drools.kiesession.factory.RuntimeComponentFactoryImpl;
import org.drools.kiesession.factory.WorkingMemoryFactory;
import org.jspecify.annotations.Nullable;
import org.kie.api.internal.utils.KieService;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.StatelessKieSession;

/**
 * The service through which KieSessions get CORGI. It is loaded under any Drools since 8, so it
 * leaves all that differs between them to the chosen line.
 *
 * <p>It displaces only the factories that it knows, and yields to any other. To delegate would not
 * do: drools-traits casts the factory that Drools has chosen to an interface of its own.
 */
@SuppressWarnings("serial")
public final class RuntimeHook extends RuntimeComponentFactoryImpl {
  /** The second differs from the first only in its fact handles. */
  private static final List<String> KNOWN =
      Arrays.asList(
          RuntimeComponentFactoryImpl.class.getName(),
          "org.drools.ruleunits.impl.factory.RuleUnitRuntimeComponentFactory");

  /**
   * Is initialized while Drools chooses, so that it searches the same class loader. Since Drools 10
   * that is the thread's.
   */
  private static final class Stock {
    static final boolean BEFORE_10 = Support.version().matches("[89]\\..*");

    /** The factory that Drools would choose without CORGI. */
    static final RuntimeComponentFactory FACTORY =
        StreamSupport.stream(
                ServiceLoader.load(RuntimeComponentFactory.class, searchedLoader()).spliterator(),
                false)
            .filter(other -> !(other instanceof RuntimeHook))
            .max(Comparator.comparingInt(KieService::servicePriority))
            .orElseGet(RuntimeComponentFactoryImpl::new);

    static final @Nullable Factories LINE =
        KNOWN.contains(FACTORY.getClass().getName()) ? Support.adapter() : null;

    private static ClassLoader searchedLoader() {
      return BEFORE_10
          ? RuntimeComponentFactory.class.getClassLoader()
          : Thread.currentThread().getContextClassLoader();
    }

    static String obstacle() {
      return Support.adapter() == null ? Support.problem() : madeBy(FACTORY);
    }
  }

  private static String madeBy(RuntimeComponentFactory other) {
    return other.getClass().getName() + " makes the KieSessions here";
  }

  /** Says which other factory has the say, or returns null if none has. */
  static @Nullable String displacement() {
    RuntimeComponentFactory chosen = RuntimeComponentFactory.get();
    if (!(chosen instanceof RuntimeHook)) {
      return madeBy(chosen);
    }
    return Stock.LINE == null ? Stock.obstacle() : null;
  }

  /** Where CORGI cannot run this gives way, unless it has KieSessions to refuse. */
  @Override
  public int servicePriority() {
    if (Stock.LINE != null) {
      return 1000;
    } else if (Support.isRequired()) {
      // A module that needs its own factory may fail before a KieSession is asked for.
      Support.logOnce(Stock.obstacle(), "corgi.fallback=fail refuses every KieSession");
      return 1000;
    } else if (Support.isWanted()) {
      Support.warn(Stock.obstacle());
    }
    return -1000;
  }

  @Override
  protected WorkingMemoryFactory getWorkingMemoryFactory() {
    if (Stock.LINE != null) {
      return Stock.LINE.sessions(super.getWorkingMemoryFactory());
    } else if (Support.isRequired()) {
      throw Support.refusal(Stock.obstacle());
    } else if (Support.isWanted()) {
      Support.warn(Stock.obstacle());
    }
    return super.getWorkingMemoryFactory();
  }

  @Override
  public StatelessKieSession createStatelessSession(RuleBase base, KieSessionConfiguration config) {
    return Stock.LINE != null && Stock.BEFORE_10 && Support.isWanted()
        ? Stock.LINE.stateless(base, config)
        : super.createStatelessSession(base, config);
  }

  @Override
  public EntryPointFactory getEntryPointFactory() {
    return Stock.LINE != null ? Stock.LINE.entryPoints() : super.getEntryPointFactory();
  }

  @Override
  public AgendaFactory getAgendaFactory(SessionConfiguration config) {
    AgendaFactory stock = super.getAgendaFactory(config);
    return Stock.LINE != null ? Stock.LINE.agendas(stock) : stock;
  }

  @Override
  public FactHandleFactory getFactHandleFactoryService() {
    return Stock.FACTORY.getFactHandleFactoryService();
  }
}
