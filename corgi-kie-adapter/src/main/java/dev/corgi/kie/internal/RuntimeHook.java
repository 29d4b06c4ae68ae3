package dev.corgi.kie.internal;

import org.drools.core.SessionConfiguration;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.core.reteoo.RuntimeComponentFactory;
import org.drools.core.rule.accessor.FactHandleFactory;
import org.drools.kiesession.factory.RuntimeComponentFactoryImpl;
import org.drools.kiesession.factory.WorkingMemoryFactory;

/**
 * The service through which KieSessions get CORGI. It is loaded under any version of Drools, so it
 * names no class that differs between them and leaves those to {@link Installer}.
 */
@SuppressWarnings("serial")
public final class RuntimeHook extends RuntimeComponentFactoryImpl {
  /** Holds the factory that Drools would use without CORGI; rule units bring one of their own. */
  private static final class Stock {
    static final RuntimeComponentFactory FACTORY =
        StockService.find(RuntimeComponentFactory.class, RuntimeHook.class)
            .orElseGet(RuntimeComponentFactoryImpl::new);
  }

  @Override
  public FactHandleFactory getFactHandleFactoryService() {
    return Stock.FACTORY.getFactHandleFactoryService();
  }

  @Override
  public int servicePriority() {
    return 1000;
  }

  @Override
  protected WorkingMemoryFactory getWorkingMemoryFactory() {
    if (!DroolsVersion.isSupported()) {
      DroolsVersion.stayOnPhreak();
      return super.getWorkingMemoryFactory();
    }
    Options options = Options.current();
    return options.enabled() ? Installer.sessions(options) : super.getWorkingMemoryFactory();
  }

  @Override
  public EntryPointFactory getEntryPointFactory() {
    return DroolsVersion.isSupported() ? Installer.entryPoints() : super.getEntryPointFactory();
  }

  @Override
  public AgendaFactory getAgendaFactory(SessionConfiguration config) {
    AgendaFactory stock = super.getAgendaFactory(config);
    return DroolsVersion.isSupported() ? Installer.agendas(stock) : stock;
  }
}
