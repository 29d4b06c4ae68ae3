package dev.corgi.kie.internal.boot;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.JavaRules;
import dev.corgi.kie.Twins;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.drools.core.reteoo.RuntimeComponentFactory;
import org.drools.kiesession.factory.RuntimeComponentFactoryImpl;
import org.kie.api.runtime.KieSession;

/**
 * An application's own factory. Drools chooses its factory once, so {@link #main} is for a JVM of
 * its own. The factories of Drools' modules are tried in src/it/modules.
 */
@SuppressWarnings("serial")
public final class ForeignFactory extends RuntimeComponentFactoryImpl {
  /** Fires a rule with a folder in the context class loader, and prints who did what. */
  public static void main(String[] args) throws Exception {
    Thread.currentThread()
        .setContextClassLoader(new URLClassLoader(new URL[] {Path.of(args[0]).toUri().toURL()}));
    List<String> log = new ArrayList<>();
    try {
      KieSession session = JavaRules.pairs(2, log).newKieSession();
      Twins.fill(session, 2);
      session.fireAllRules();
      System.out.println("fired " + log);
      System.out.println("factory " + RuntimeComponentFactory.get().getClass().getSimpleName());
      System.out.println(
          Corgi.rules(session).get(0).matcher() + ": " + Corgi.rules(session).get(0).reason());
      session.dispose();
    } catch (IllegalStateException e) {
      System.out.println("refused: " + e.getMessage());
    }
  }

  /** Above the factories that come with Drools, and far below CORGI's. */
  @Override
  public int servicePriority() {
    return 10;
  }
}
