package dev.corgi.kie.internal.line.own;

import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.PathMemory;

/** A RuleExecutor that has active and dormant matches, as Drools' own has since 8.44.2. */
public abstract class MatchList extends RuleExecutor {
  MatchList(PathMemory path, RuleAgendaItem item, boolean declarative) {
    super(path, item, declarative);
  }
}
