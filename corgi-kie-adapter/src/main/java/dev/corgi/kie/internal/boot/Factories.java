package dev.corgi.kie.internal.boot;

import org.drools.core.common.AgendaFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.kiesession.factory.WorkingMemoryFactory;

/** The parts of a KieSession that a line makes in Drools' place. */
public interface Factories {
  /** Tells whether the settings of a KieSession that is made now ask for CORGI. */
  boolean isWanted();

  /** Tells whether they refuse a KieSession that does without it. */
  boolean isRequired();

  WorkingMemoryFactory sessions(WorkingMemoryFactory stock);

  AgendaFactory agendas(AgendaFactory stock);

  EntryPointFactory entryPoints();
}
