package dev.corgi.kie.internal;

import org.drools.core.common.EntryPointFactory;
import org.drools.kiesession.factory.RuntimeComponentFactoryImpl;
import org.drools.kiesession.factory.WorkingMemoryFactory;

/**
 * The service through which KieSessions get CORGI. It is loaded under any version of Drools, so it
 * names no class that differs between them and leaves those to {@link Installer}.
 */
@SuppressWarnings("serial")
public final class RuntimeHook extends RuntimeComponentFactoryImpl {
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
}
