package dev.corgi.kie.internal;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.store.Entry;
import org.drools.base.rule.Accumulate;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.SubnetworkTuple;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.builder.Results;

/** Runs Drools' accumulate functions for one cell. See PhreakAccumulateNode. */
final class AccumulateFold implements Fold {
  private final Accumulation owner;
  private final AccumulateNode.AccumulateContext context = new AccumulateNode.AccumulateContext();
  private final Accumulation.Result result;
  private Entry @Nullable [] outer;

  AccumulateFold(Accumulation owner) {
    this.owner = owner;
    result = owner.new Result();
  }

  @Override
  public void restart(Entry[] row) {
    outer = row;
    Accumulate accumulate = owner.accumulate;
    context.setFunctionContext(
        accumulate.init(
            owner.sessionContext,
            context,
            accumulate.createFunctionContext(),
            owner.prefix(row),
            owner.session));
  }

  @Override
  public @Nullable Object add(Entry[] row) {

    TupleImpl match = owner.groupTuple(row);
    Object value =
        owner.accumulate.accumulate(
            owner.sessionContext,
            context,
            match != null ? match : owner.prefix(requireNonNull(outer)),
            owner.handle(row, match),
            owner.session);
    if (match == null) {
      return value;
    }
    // Inline functions find their own notes by the handle, so the same one must come back.
    match.setContextObject(value);
    return match;
  }

  @Override
  public boolean remove(Entry[] row, @Nullable Object receipt) {
    if (receipt instanceof SubnetworkTuple match) {
      return owner.reverse(context, match, owner.handle(row, match), match);
    }
    TupleImpl carrier = new LeftTuple();
    carrier.setContextObject(receipt);
    return owner.reverse(
        context, owner.prefix(requireNonNull(outer)), owner.handle(row, null), carrier);
  }

  @Override
  public void publish(Results results) {
    Entry[] row = requireNonNull(outer);
    Object value =
        owner.accumulate.getResult(owner.sessionContext, context, owner.prefix(row), owner.session);
    boolean present =
        value != null || owner.session.getRuleSessionConfiguration().isAccumulateNullPropagation();
    result.publish(present, value, row, results);
  }

  @Override
  public @Nullable Object causeOf(Entry[] row) {
    return owner.cause(row);
  }
}
