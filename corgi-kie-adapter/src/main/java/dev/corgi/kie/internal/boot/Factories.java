package dev.corgi.kie.internal.boot;

import org.drools.base.RuleBase;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.kiesession.factory.WorkingMemoryFactory;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.StatelessKieSession;

/** The parts of a KieSession that a line makes in Drools' place. */
public interface Factories {
  WorkingMemoryFactory sessions(WorkingMemoryFactory stock);

  AgendaFactory agendas(AgendaFactory stock);

  EntryPointFactory entryPoints();

  StatelessKieSession stateless(RuleBase base, KieSessionConfiguration config);
}
