package dev.corgi.kie.internal;

import dev.corgi.kie.internal.agenda.PullingExecutor;
import dev.corgi.kie.internal.drools.DroolsVersion;
import dev.corgi.kie.internal.drools.LogicalSupport;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.AgendaComponentFactory;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleImpl;

/** The service through which rules get an executor that can pull matches on demand. */
public final class AgendaHook extends AgendaComponentFactory.AgendaComponentFactoryImpl {
  /** Holds the factory that Drools would use without CORGI; drools-tms brings one of its own. */
  private static final class Stock {
    static final AgendaComponentFactory FACTORY = find();

    private static AgendaComponentFactory find() {
      return StockService.find(AgendaComponentFactory.class, AgendaHook.class)
          // A shaded jar that does not merge service files has only this hook's.
          .orElseGet(
              () ->
                  LogicalSupport.isPresent()
                      ? LogicalSupport.tupleFactory()
                      : new AgendaComponentFactory.AgendaComponentFactoryImpl());
    }
  }

  /** Drools 8 and 9 ignore the tag, so there the factory of drools-tms must outrank this one. */
  @Override
  public int servicePriority() {
    return DroolsVersion.isSupported() ? 1000 : -1000;
  }

  /** Drools skips a service with a tag that it did not ask for. */
  @Override
  public String serviceTag() {
    return DroolsVersion.isSupported() ? UNDEFINED : "unsupported";
  }

  @Override
  public RuleAgendaItem createAgendaItem(
      int salience,
      PathMemory path,
      TerminalNode terminal,
      boolean declarative,
      InternalAgendaGroup group) {
    return DroolsVersion.isSupported()
        ? PullingExecutor.item(salience, path, terminal, declarative, group)
        : super.createAgendaItem(salience, path, terminal, declarative, group);
  }

  @Override
  public LeftTuple createTerminalTuple() {
    return Stock.FACTORY.createTerminalTuple();
  }

  @Override
  public LeftTuple createTerminalTuple(InternalFactHandle handle, Sink sink, boolean linked) {
    return Stock.FACTORY.createTerminalTuple(handle, sink, linked);
  }

  @Override
  public LeftTuple createTerminalTuple(InternalFactHandle handle, TupleImpl left, Sink sink) {
    return Stock.FACTORY.createTerminalTuple(handle, left, sink);
  }

  @Override
  public LeftTuple createTerminalTuple(
      TupleImpl left, Sink sink, PropagationContext cause, boolean linked) {
    return Stock.FACTORY.createTerminalTuple(left, sink, cause, linked);
  }

  @Override
  public LeftTuple createTerminalTuple(TupleImpl left, TupleImpl right, Sink sink) {
    return Stock.FACTORY.createTerminalTuple(left, right, sink);
  }

  @Override
  public LeftTuple createTerminalTuple(
      TupleImpl left,
      TupleImpl right,
      TupleImpl leftChild,
      TupleImpl rightChild,
      Sink sink,
      boolean linked) {
    return Stock.FACTORY.createTerminalTuple(left, right, leftChild, rightChild, sink, linked);
  }
}
