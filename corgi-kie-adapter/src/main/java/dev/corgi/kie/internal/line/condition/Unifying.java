package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import org.drools.base.rule.Declaration;
import org.drools.core.base.DroolsQueryImpl;

/** Passes every fact where a call has left its argument unbound. */
record Unifying(Argument call, int argument, Condition.Check bound) implements Condition.Check {
  Unifying(Declaration parameter, Layout layout, Condition.Check bound) {
    this(Argument.at(0, null, layout), parameter.getExtractor().getIndex(), bound);
  }

  @Override
  public boolean test(Row prefix, Row fact) {
    return isUnbound(prefix) || bound.test(prefix, fact);
  }

  @Override
  public long sift(Row one, boolean ofPrefixes, Row first, long asked) {
    if (ofPrefixes) {
      return Condition.Check.super.sift(one, true, first, asked);
    }
    return isUnbound(one) ? asked : bound.sift(one, false, first, asked);
  }

  private boolean isUnbound(Row prefix) {
    return ((DroolsQueryImpl) call.read(prefix)).getVariables()[argument] != null;
  }
}
