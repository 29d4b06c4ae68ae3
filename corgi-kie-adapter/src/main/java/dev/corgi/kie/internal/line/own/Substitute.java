package dev.corgi.kie.internal.line.own;

import java.util.function.Function;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.ReteEvaluator;

/** Makes a node's memory in its place. */
public record Substitute(int id, Function<RuleBaseConfiguration, Memory> maker)
    implements MemoryFactory<Memory> {
  @Override
  public int getMemoryId() {
    return id;
  }

  @Override
  public Memory createMemory(RuleBaseConfiguration config, ReteEvaluator session) {
    return maker.apply(config);
  }
}
