package dev.corgi.kie.internal.line.compute;

import dev.corgi.core.internal.graph.Expander;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.staging.Host;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.LeftTuple;

/** The values of a {@code from}, as fact handles. See PhreakFromNode. */
public final class FromExpander implements Expander {
  private final FromNode<?> node;
  private final Host host;
  private final TupleChain chain;
  private final Object providerContext;
  private final ResultFilter filter;

  public static Step.Expand kindOf(FromNode<?> node) {
    TupleChain.Shape shape = TupleChain.Shape.upTo(node);
    return new Step.Expand(host -> new FromExpander(node, (Host) host, shape));
  }

  private FromExpander(FromNode<?> node, Host host, TupleChain.Shape shape) {
    this.node = node;
    this.host = host;
    chain = new TupleChain(shape);
    providerContext = node.getDataProvider().createContext();
    filter = new ResultFilter(node.getAlphaConstraints(), node.getBetaConstraints(), host.session);
  }

  @Override
  public List<Object> expand(Row row) {
    return expand(row, new ArrayList<>());
  }

  @Override
  public List<Object> expand(Row row, List<Object> rejected) {
    LeftTuple prefix = chain.whole(row);
    Class<?> type = node.getResultClass();
    List<Object> accepted = new ArrayList<>();
    for (Iterator<?> values =
            node.getDataProvider().getResults(prefix, host.session, providerContext);
        values.hasNext(); ) {
      Object value = values.next();
      if (type.isInstance(value)) {
        InternalFactHandle handle = host.handleFrom(node, value);
        (filter.accepts(chain, row, handle) ? accepted : rejected).add(handle);
      }
    }
    return accepted;
  }

  @Override
  public Object identity(Object handle) {
    return TupleChain.handle(handle).getObject();
  }
}
