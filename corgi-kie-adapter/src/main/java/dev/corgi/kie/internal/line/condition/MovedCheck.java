package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.call.Views;

/** Shows prefixes to a check by the indexes of Drools' tuples. */
final class MovedCheck implements Condition.Check {
  private final Condition.Check check;
  private final Layout layout;
  private final Views views;

  private MovedCheck(Condition.Check check, Layout layout) {
    this.check = check;
    this.layout = layout;
    views = new Views(layout);
  }

  static Condition.Check of(Condition.Check check, Layout layout) {
    return layout.isPlain() ? check : new MovedCheck(check, layout);
  }

  @Override
  public boolean test(Row row, Row fact) {
    Row view = views.of(row);
    return check.test(view, fact == row ? view : fact);
  }

  @Override
  public long sift(Row one, boolean ofPrefixes, Row first, long asked) {
    if (!ofPrefixes) {
      return check.sift(layout.glance(one), false, first, asked);
    }
    Condition.Check moved = (row, fact) -> check.test(layout.glance(row), fact);
    return moved.sift(one, true, first, asked);
  }
}
