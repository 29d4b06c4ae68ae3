package dev.corgi.kie.internal.line.compute;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Totalling;
import org.drools.base.rule.Accumulate;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.SubnetworkTuple;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** Runs Drools' accumulate functions for one prefix. See PhreakAccumulateNode. */
final class AccumulateFold extends Accumulation.Result implements Fold {
  private final Accumulation owner;
  private final AccumulateNode.AccumulateContext context = new AccumulateNode.AccumulateContext();
  private boolean started;

  AccumulateFold(Accumulation owner) {
    this.owner = owner;
  }

  @Override
  public void restart(Row prefix) {
    Accumulate accumulate = owner.accumulate;
    Object functions = started ? context.getFunctionContext() : accumulate.createFunctionContext();
    context.setFunctionContext(
        accumulate.init(
            owner.sessionContext, context, functions, owner.prefix(prefix), owner.session));
    started = true;
  }

  @Override
  public @Nullable Object add(Row prefix, Row member) {
    TupleImpl match = owner.groupTuple(member);
    Object value =
        owner.accumulate.accumulate(
            owner.sessionContext,
            context,
            match != null ? match : owner.prefix(prefix),
            Accumulation.handle(member, match),
            owner.session);
    if (match == null || !(owner.hasInlineCode || value instanceof TupleImpl)) {
      return value;
    }
    // Inline functions find their own notes by the handle, so the same one must come back.
    match.setContextObject(value);
    return match;
  }

  @Override
  public boolean remove(Row prefix, Row member, @Nullable Object receipt) {
    if (receipt instanceof SubnetworkTuple match) {
      return owner.takeBack(context, prefix, member, match, match);
    }
    LeftTuple carrier = new LeftTuple();
    carrier.setContextObject(receipt);
    return owner.takeBack(context, prefix, member, null, carrier);
  }

  @Override
  public void publish(Row prefix, Results results) {
    publishValue(
        owner.accumulate.getResult(
            owner.sessionContext, context, owner.prefix(prefix), owner.session),
        prefix,
        results);
  }

  private void publishValue(@Nullable Object value, Row prefix, Results results) {
    boolean present =
        value != null || owner.session.getRuleSessionConfiguration().isAccumulateNullPropagation();
    publish(owner, present, value, prefix, results);
  }

  @Override
  public void publishCount(Row prefix, long members, Results results) {
    publish(owner, true, members, prefix, results);
  }

  @Override
  public @Nullable Totalling totalling() {
    return owner.totals();
  }

  @Override
  public void publishTotals(Row prefix, long members, long[] totals, Results results) {
    publishValue(requireNonNull(owner.totals()).result(members, totals), prefix, results);
  }

  @Override
  public void restore(@Nullable Object receipt) {
    requireNonNull(owner.totals()).restore(context.getFunctionContext(), receipt);
  }
}
