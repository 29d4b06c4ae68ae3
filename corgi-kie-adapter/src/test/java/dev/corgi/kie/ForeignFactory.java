package dev.corgi.kie;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.drools.base.RuleBase;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.AgendaGroupFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.PropagationContextFactory;
import org.drools.kiesession.factory.RuntimeComponentFactoryImpl;
import org.kie.api.runtime.Environment;
import org.kie.api.runtime.KieSession;

/**
 * Hooks Drools as drools-reliability and drools-traits do, and notes what it is asked for. Drools
 * chooses its factory once, so {@link #main} is for a JVM of its own.
 */
@SuppressWarnings("serial")
public final class ForeignFactory extends RuntimeComponentFactoryImpl {
  private static final Set<String> ASKED = new TreeSet<>();

  /** Fires a rule, and prints the firings, what the factory was asked for, and the matcher. */
  public static void main(String[] args) {
    List<String> log = new ArrayList<>();
    KieSession session = JavaRules.pairs(2, log).newKieSession();
    Twins.fill(session, 2);
    session.fireAllRules();
    System.out.println("fired " + log);
    System.out.println("asked " + ASKED);
    System.out.println("matcher " + Corgi.rules(session).get(0).matcher());
    session.dispose();
  }

  @Override
  public int servicePriority() {
    return Integer.getInteger("foreign.priority");
  }

  @Override
  public InternalWorkingMemory createStatefulSession(
      RuleBase base, Environment environment, SessionConfiguration config, boolean fromPool) {
    ASKED.add("session");
    return super.createStatefulSession(base, environment, config, fromPool);
  }

  @Override
  public AgendaFactory getAgendaFactory(SessionConfiguration config) {
    ASKED.add("agenda");
    return super.getAgendaFactory(config);
  }

  @Override
  public AgendaGroupFactory getAgendaGroupFactory() {
    ASKED.add("agenda groups");
    return super.getAgendaGroupFactory();
  }

  @Override
  public EntryPointFactory getEntryPointFactory() {
    ASKED.add("entry points");
    return super.getEntryPointFactory();
  }

  @Override
  public PropagationContextFactory getPropagationContextFactory() {
    ASKED.add("propagation contexts");
    return super.getPropagationContextFactory();
  }
}
