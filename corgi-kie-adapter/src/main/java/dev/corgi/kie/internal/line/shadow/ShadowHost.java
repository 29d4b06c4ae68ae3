package dev.corgi.kie.internal.line.shadow;

import dev.corgi.core.internal.graph.Source;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.ClassObjectTypeConf;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.ObjectTypeConf;
import org.jspecify.annotations.Nullable;

/** A session as a family's graphs see it: nothing is taken from it, not even the id of a handle. */
final class ShadowHost extends Host {
  /** Far above the ids of a session's own handles. Inline accumulates tell members by their ids. */
  private static final long FIRST_ID = 1L << 62;

  final List<Peek> peeks = new ArrayList<>();

  /** The call of a query that is being answered, unless it is a live one. */
  @Nullable DroolsQueryImpl call;

  private final Shadow shadow;
  private final Family family;
  private final Map<Class<?>, ObjectTypeConf> types = new HashMap<>();
  private long nextId = FIRST_ID;
  private int answers;

  ShadowHost(Shadow shadow, Family family) {
    super(shadow.session, shadow.plan.warnings, null);
    this.shadow = shadow;
    this.family = family;
  }

  @Override
  protected Runnable connect(NodeSource source, Source.Intake intake) {
    Peek peek = new Peek(source, this, family, intake);
    peeks.add(peek);
    shadow.updates.follow(peek);
    return peek;
  }

  @Override
  public InternalFactHandle newHandle(@Nullable Object result) {
    return newHandle(result, null);
  }

  @Override
  public InternalFactHandle handleFrom(FromNode<?> node, Object value) {
    InternalFactHandle known = session.getFactHandle(value);
    if (known != null && known.getObject() == value) {
      return known;
    }
    // The type decides whether the handle is that of an event.
    return newHandle(
        value,
        types.computeIfAbsent(
            node.getResultClass(),
            type ->
                new ClassObjectTypeConf(
                    session.getDefaultEntryPointId(), type, session.getKnowledgeBase())));
  }

  private InternalFactHandle newHandle(@Nullable Object value, @Nullable ObjectTypeConf type) {
    return session.getFactHandleFactory().newFactHandle(nextId++, value, 0, type, session, null);
  }

  /** Ends a call once each path of its query has answered it. */
  void endCallsAfter(int paths) {
    if (call != null && ++answers == paths) {
      call = null;
      answers = 0;
      endCalls();
    }
  }
}
