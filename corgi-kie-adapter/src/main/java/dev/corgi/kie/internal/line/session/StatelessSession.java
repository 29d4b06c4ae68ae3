package dev.corgi.kie.internal.line.session;

import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatelessKnowledgeSessionImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieServices;
import org.kie.api.command.BatchExecutionCommand;
import org.kie.api.command.Command;
import org.kie.api.command.ExecutableCommand;
import org.kie.api.command.KieCommands;
import org.kie.api.runtime.Context;
import org.kie.api.runtime.ExecutionResults;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.internal.command.RegistryContext;

/**
 * Drools' stateless session, except that it looks up the factory of commands once. Before Drools 10
 * each batch has the class path searched for it, which can take longer than the rules. It is public
 * so that its methods can be called by reflection.
 */
public final class StatelessSession extends StatelessKnowledgeSessionImpl {
  /**
   * Is initialized by the first batch, since an application without commands has no such factory.
   */
  private static final class Commands {
    static final KieCommands FACTORY = KieServices.get().getCommands();
  }

  /** A batch that brings its own results, and that Drools therefore takes for a single command. */
  @SuppressWarnings("serial")
  private record Batch(ExecutableCommand<?> commands)
      implements ExecutableCommand<ExecutionResults> {
    @Override
    public ExecutionResults execute(Context context) {
      RegistryContext registry = (RegistryContext) context;
      registry.register(ExecutionResults.class, Commands.FACTORY.newExecutionResults());
      commands.execute(context);
      return registry.lookup(ExecutionResults.class);
    }

    @Override
    public boolean autoFireAllRules() {
      return commands.autoFireAllRules();
    }
  }

  public StatelessSession(InternalKnowledgeBase base, @Nullable KieSessionConfiguration config) {
    super(base, config);
  }

  @Override
  @SuppressWarnings("unchecked") // The result of a batch is its ExecutionResults.
  public <T> T execute(Command<T> command) {
    return command instanceof BatchExecutionCommand && command instanceof ExecutableCommand<?> batch
        ? (T) super.execute(new Batch(batch))
        : super.execute(command);
  }
}
