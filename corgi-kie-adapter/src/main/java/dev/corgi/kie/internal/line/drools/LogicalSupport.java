package dev.corgi.kie.internal.line.drools;

import dev.corgi.kie.internal.seam.Fields;
import java.util.function.BiConsumer;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.tms.LogicalDependency;
import org.drools.tms.agenda.TruthMaintenanceSystemInternalMatch;
import org.drools.tms.agenda.TruthMaintenanceSystemRuleTerminalNodeLeftTuple;
import org.drools.tms.beliefsystem.ModedAssertion;
import org.drools.tms.beliefsystem.simple.SimpleLogicalDependency;

/** What is needed from drools-tms, kept apart so that it is loaded only if that is present. */
public final class LogicalSupport {
  private static final boolean PRESENT =
      LogicalSupport.class.getClassLoader() != null
          && exists("org.drools.tms.TruthMaintenanceSystemAgendaComponentFactory");

  private LogicalSupport() {}

  /** Tells whether a match justifies a logical fact. */
  public static boolean justifies(RuleTerminalNodeLeftTuple match) {
    return PRESENT && Tms.justifies(match);
  }

  /** Makes one match justify the logical facts of another. */
  public static void transfer(RuleTerminalNodeLeftTuple from, RuleTerminalNodeLeftTuple to) {
    if (justifies(from)) {
      Tms.transfer(from, to);
    }
  }

  private static boolean exists(String name) {
    try {
      Class.forName(name, false, LogicalSupport.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  private static final class Tms {
    private static final BiConsumer<Object, Object> JUSTIFIER =
        Fields.setter(SimpleLogicalDependency.class, "justifier");

    static boolean justifies(Object match) {
      return match instanceof TruthMaintenanceSystemRuleTerminalNodeLeftTuple<?> tuple
          && tuple.getLogicalDependencies() != null
          && !tuple.getLogicalDependencies().isEmpty();
    }

    @SuppressWarnings("unchecked") // Both matches come from one factory, in one belief system.
    static <M extends ModedAssertion<M>> void transfer(Object from, Object to) {
      var dependencies = ((TruthMaintenanceSystemInternalMatch<M>) from).getLogicalDependencies();
      ((TruthMaintenanceSystemInternalMatch<M>) to).setLogicalDependencies(dependencies);

      for (LogicalDependency<M> d = dependencies.getFirst(); d != null; d = d.getNext()) {
        JUSTIFIER.accept(d, to);
      }
    }
  }
}
