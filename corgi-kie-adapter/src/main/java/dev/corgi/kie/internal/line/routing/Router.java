package dev.corgi.kie.internal.line.routing;

import dev.corgi.core.internal.graph.Source;
import dev.corgi.kie.internal.line.own.BaseLinks;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.line.staging.NodeSource;
import dev.corgi.kie.internal.line.staging.Warnings;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.PropagationEntry;
import org.drools.core.reteoo.ObjectTypeConf;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The host of a session whose inserts and updates take {@link Routes}, for as long as they can. */
public final class Router extends Host {
  private static final Pool[] NO_POOLS = {};
  private static final VarHandle INSERTED = Fields.handle(PropagationEntry.Insert.class, "handle");
  private static final VarHandle INSERTION =
      Fields.handle(PropagationEntry.Insert.class, "context");
  private static final VarHandle INSERTED_TYPE =
      Fields.handle(PropagationEntry.Insert.class, "objectTypeConf");
  private static final VarHandle UPDATED = Fields.handle(PropagationEntry.Update.class, "handle");
  private static final VarHandle UPDATE = Fields.handle(PropagationEntry.Update.class, "context");
  private static final VarHandle UPDATED_TYPE =
      Fields.handle(PropagationEntry.Update.class, "objectTypeConf");

  private final Supplier<@Nullable Routes> planner;

  /** Whether the planner has been asked, or must not be. */
  private boolean decided;

  private @Nullable Routes routes;
  private @Nullable Pool[] pools = NO_POOLS;
  private boolean dropsOrphans;

  private final PhreakLinking phreak;

  /** Null while there are no routes, and after they have ever been closed. */
  private @Nullable MaskLinking masks;

  /** Whether Drools has segments of this session, which changes of rules may have reshaped. */
  private boolean wasClosed;

  private BaseLinks.@Nullable Witness witness;

  /**
   * Creates a router.
   *
   * @param planner asked when the first fact comes; gives null if the session can have no routes
   */
  public Router(
      ReteEvaluator session, @Nullable Warnings watching, Supplier<@Nullable Routes> planner) {
    super(session, watching, null);
    this.planner = planner;
    phreak = new PhreakLinking(session);
  }

  private @Nullable Routes routes() {
    if (!decided) {
      decided = true;
      routes = planner.get();
      pools = routes == null ? NO_POOLS : new Pool[routes.ports()];
      masks = routes == null || wasClosed ? null : new MaskLinking(routes.segments, session);
      dropsOrphans = !session.getKnowledgeBase().getKieBaseConfiguration().isMutabilityEnabled();
    } else if (routes != null && routes.isOutdated()) {
      close();
    }
    return routes;
  }

  @Override
  protected Runnable connect(NodeSource source, Source.Intake intake) {
    Routes current = routes();
    Routes.Seat seat = current == null ? null : current.seatOf(source);
    if (seat == null) {
      return super.connect(source, intake);
    }
    Reader reader = poolOf(seat.port()).reader(seat.index());
    reader.connect(intake);
    return reader;
  }

  Pool poolOf(Route.Port port) {
    Pool pool = pools[port.id];
    if (pool == null) {
      pool =
          !port.root
              ? new JoinPool(this, port)
              : port.onPhreak.isEmpty() ? new RootPool(this, port) : new MixedPool(this, port);
      pools[port.id] = pool;
    }
    return pool;
  }

  Linking linkingOf(Segments.Input input) {
    return masks != null && input.segment() != null ? masks : phreak;
  }

  BaseLinks.Witness witness() {
    witness = witness != null ? witness : new BaseLinks.Witness();
    return witness;
  }

  /** Carries out an entry of the list of propagations, or returns false to leave it to Drools. */
  public boolean execute(PropagationEntry entry) {
    if (entry.getClass() == PropagationEntry.Insert.class) {
      PropagationEntry.Insert insert = (PropagationEntry.Insert) entry;
      return walk(
          (InternalFactHandle) INSERTED.get(insert),
          (PropagationContext) INSERTION.get(insert),
          (ObjectTypeConf) INSERTED_TYPE.get(insert),
          true);
    } else if (entry.getClass() == PropagationEntry.Update.class) {
      PropagationEntry.Update update = (PropagationEntry.Update) entry;
      return walk(
          (InternalFactHandle) UPDATED.get(update),
          (PropagationContext) UPDATE.get(update),
          (ObjectTypeConf) UPDATED_TYPE.get(update),
          false);
    }
    return false;
  }

  private boolean walk(
      InternalFactHandle fact,
      PropagationContext context,
      @Nullable ObjectTypeConf type,
      boolean insert) {
    if (fact.getLinkedTuples() instanceof ClonedLinks links) {
      // An update moves the tuples of the handle that it is given.
      close();
      links.replaceIn(fact);
    }
    Routes current = routes();
    if (current == null) {
      return false;
    } else if (type == null) {
      close();
      return false;
    }
    ObjectTypeNode[] types = type.getObjectTypeNodes();
    Memberships own = fact.getLinkedTuples() instanceof Memberships known ? known : null;
    if (own == null && !isRouted(types, current)) {
      return false;
    }
    // An event makes Phreak evaluate at once. An update can also give a fact another class.
    if (!(fact instanceof DefaultFactHandle handle)
        || fact.isEvent()
        || fact.getLinkedTuples() == null
        || ((insert || own == null) && fact.hasMatches())) {
      close();
      return false;
    }

    own = own != null ? own : Memberships.install(handle);
    Walk walk = new Walk(this, handle, context, own);
    if (insert) {
      walk.insert(types, current);
    } else {
      walk.update(types, current);
    }

    if (insert && dropsOrphans && !handle.hasMatches()) {
      // A KieBase whose rules cannot change keeps no fact that no pattern wants.
      handle.setDisconnected(true);
      handle.getEntryPoint(session).getObjectStore().removeHandle(handle);
    }
    return true;
  }

  private static boolean isRouted(ObjectTypeNode[] types, Routes routes) {
    for (ObjectTypeNode type : types) {
      if (routes.of(type) != null) {
        return true;
      }
    }
    return false;
  }

  /** Gives every fact the tuples that Drools would have made, and routes no more. */
  public void close() {
    @Nullable Pool[] open = pools;
    MaskLinking links = masks;
    clear();
    decided = true;
    wasClosed = true;
    if (links != null) {
      links.handOver();
    }
    Set<Memberships> facts = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Pool pool : open) {
      if (pool != null) {
        restage(pool, facts);
      }
    }
    facts.forEach(Memberships::sort);
  }

  private static void restage(Pool pool, Set<Memberships> facts) {
    Member[] members = pool.list();
    Map<Member, TupleImpl[]> tuples = new IdentityHashMap<>();
    for (Member member : members) {
      if (member.handle.getLinkedTuples() instanceof Memberships own) {
        own.roots = null;
        own.joins = null;
        facts.add(own);
      }
      tuples.put(member, pool.tuplesOf(member));
    }
    for (int i = 0; i < pool.width(); i++) {
      pool.reader(i)
          .restage(members, member -> tuples.computeIfAbsent(member, Router::tuplesOfDeleted));
    }
    if (members.length > 0) {
      pool.restoreCounts();
    }
  }

  private static TupleImpl[] tuplesOfDeleted(Member member) {
    TupleImpl[] tuples = member.pool.tuplesOf(member);
    for (int i = 0; i < (member.pool.port.root ? 1 : tuples.length); i++) {
      Tuples.unlinkFromHandle(tuples[i], member.pool.port.root);
    }
    return tuples;
  }

  /** Forgets all facts. The next one may take a route again. */
  public void clear() {
    if (masks != null) {
      masks.release();
    }
    decided = false;
    routes = null;
    masks = null;
    pools = NO_POOLS;
  }
}
