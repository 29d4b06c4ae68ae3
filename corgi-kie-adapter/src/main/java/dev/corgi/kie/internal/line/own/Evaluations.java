package dev.corgi.kie.internal.line.own;

import dev.corgi.kie.internal.recording.RuleRecord;
import org.drools.core.common.ActivationsManager;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.PathEndNode;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** What Drools' evaluations of a session's paths come to, by whichever hook a line catches them. */
public interface Evaluations {
  /** A session or the agenda of a rule unit. */
  interface Owner {
    /** Returns null while the session is being constructed. */
    @Nullable Evaluations evaluations();
  }

  /** Returns where the rule of a path is counted, or null if the session counts nothing. */
  @Nullable RuleRecord recordOf(TerminalNode terminal);

  /** Evaluates a path, on CORGI or on Phreak. */
  void evaluate(ActivationsManager agenda, RuleExecutor executor, PathMemory path);

  /** Evaluates a path out of turn, where no halt may cut it short. */
  void evaluateWhole(PathMemory path);

  /** Hears that Phreak is about to evaluate a path out of turn, and that nothing can stop it. */
  void beforeFlush(PathMemory path);

  /** Withdraws the matches of a path that has been evaluated for the last time. */
  void remove(PathMemory path);

  /** Tells whether the facts of a path, or of a nested group, are CORGI's to take. */
  boolean owns(PathEndNode end);

  /** Tells whether the rule of a path, or of a nested group, is being removed. */
  boolean isLeaving(PathEndNode end);
}
