package dev.corgi.kie.internal.line.own;

import java.util.function.Consumer;
import java.util.function.Function;
import org.drools.core.common.AgendaFactory;
import org.drools.core.common.EntryPointFactory;
import org.drools.core.common.InternalAgenda;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.impl.ActivationsManagerImpl;
import org.drools.kiesession.agenda.DefaultAgenda;
import org.drools.kiesession.entrypoints.NamedEntryPointFactory;
import org.drools.kiesession.entrypoints.NamedEntryPointsManager;
import org.jspecify.annotations.Nullable;

/** How agendas are made, and where a session or a rule unit can be given one. */
public final class Agendas {
  private Agendas() {}

  /** The agenda of a KieSession. */
  @SuppressWarnings("serial")
  public abstract static class OfSession extends DefaultAgenda {
    protected OfSession(InternalWorkingMemory session) {
      super(session);
    }
  }

  /** The agenda of a rule unit. */
  public abstract static class OfUnit extends ActivationsManagerImpl {
    protected OfUnit(ReteEvaluator unit) {
      super(unit);
    }
  }

  /** Returns a factory that asks another for the agendas that a function does not make. */
  public static AgendaFactory factory(
      Function<InternalWorkingMemory, @Nullable InternalAgenda> own, AgendaFactory stock) {
    return session -> {
      InternalAgenda agenda = own.apply(session);
      return agenda != null ? agenda : stock.createAgenda(session);
    };
  }

  /** Returns Drools' factory, with a call for each session or unit that has just got its agenda. */
  public static EntryPointFactory entryPoints(Consumer<ReteEvaluator> first) {
    return new NamedEntryPointFactory() {
      @Override
      public NamedEntryPointsManager createEntryPointsManager(ReteEvaluator session) {
        first.accept(session);
        return super.createEntryPointsManager(session);
      }
    };
  }
}
