package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds the results of a fold, which is made anew for each prefix and keeps no member. */
class AggregateStage extends ComputedStage {
  private final Supplier<Fold> folds;
  final Nest nest;
  private final boolean exact;
  private @Nullable Fold fold;
  private @Nullable Object cause;
  private long signature;

  /** By the identity of a result: the hash of its members, and the newest of their changes. */
  private final Map<Object, long[]> digests = new HashMap<>();

  AggregateStage(Step step, Step.Aggregate kind, Frame frame) {
    super(step, frame);
    folds = kind.binder().apply(frame.world.environment().host());
    nest = new Nest(step, frame, Scan.Order.FORWARD);
    exact = kind.isExact();
  }

  @Override
  void start() {
    nest.start();
  }

  @Override
  List<Object> compute() {
    if (!nest.fits(mode, exact)) {
      return List.of();
    }
    cause = null;
    Row prefix = frame.row(position - 1);
    Fold fresh = folds.get();
    fold = fresh;
    fresh.restart(prefix);
    digests.clear();

    List<Object> results = new ArrayList<>(1);
    fill(
        fresh,
        prefix,
        new Fold.Results() {
          @Override
          public Row add(Object value) {
            results.add(value);
            return prefix;
          }

          @Override
          public void update(Row result) {
            throw new IllegalStateException("A new fold has no result to update");
          }

          @Override
          public void remove(Row result) {
            throw new IllegalStateException("A new fold has no result to remove");
          }
        });
    return results;
  }

  /** Has a new fold publish its results. */
  void fill(Fold fresh, Row prefix, Fold.Results results) {
    signature =
        sign(
            (member, hash) -> {
              long[] digest =
                  digests.computeIfAbsent(
                      fresh.identityFor(fresh.add(prefix, member)), key -> new long[2]);
              // As in a stored node, a result has the cause of the member that was added last.
              cause = isChanged(member) ? member.cause() : cause;
              digest[0] += hash;
              digest[1] = Math.max(digest[1], member.newest());
            });
    fresh.publish(prefix, results);
  }

  /** Sets what is known of the members of a sole result. */
  final void describe(long hash, long newest, @Nullable Object change) {
    signature = hash;
    cause = change;
    digests.put(Fold.class, new long[] {hash, newest});
  }

  /** Returns the hash of the present members. */
  long sign() {
    return sign((member, hash) -> {});
  }

  private boolean isChanged(Row member) {
    for (Row row = member;
        row instanceof Found part && row.position() >= position;
        row = row.parent()) {
      if (part.identity() instanceof Entry fact
          && requireNonNull(fact.latest()).announced() >= frame.time) {
        return true;
      }
    }
    return false;
  }

  /** Visits the members, and returns a 64-bit hash of their versions that ignores their order. */
  private long sign(ObjLongConsumer<Found> action) {
    long sum = 0;
    nest.open();
    while (nest.search.advance()) {
      Found member = nest.search.row();

      long hash = member.newest();
      for (Row row = member; row != null && row.position() >= position; row = row.parent()) {
        Found part = (Found) row;
        hash = (hash + part.identityNumber() + part.signature() + 1) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 29;
      }
      sum += hash;
      action.accept(member, hash);
    }
    return sum;
  }

  @Override
  boolean isOutdated(long since) {
    return nest.changedSince(since) && sign() != signature;
  }

  @Override
  Object identityOf(Object value) {
    return requireNonNull(fold).identity(value);
  }

  @Override
  void succeed(Object stored) {
    Fold own = requireNonNull(fold);
    Object value = values().get(current());
    frame.sawOtherValues |= !Objects.deepEquals(own.content(value), own.content(stored));
  }

  @Override
  final boolean identify(Row stored, Function<Row, @Nullable Entry> entries) {
    Object value = requireNonNull(stored.value());
    fold = fold != null ? fold : folds.get();
    bind(new Found(null, position, value, null, fold.identity(value), 0, 0));
    return true;
  }

  @Override
  Found computedRow(Row prefix) {
    Object value = values().get(current());
    Object identity = requireNonNull(fold).identity(value);
    long[] digest = digests.getOrDefault(identity, new long[2]);
    return new Found(
        prefix,
        position,
        value,
        cause != null ? cause : prefix.cause(),
        identity,
        digest[0],
        digest[1]);
  }

  @Override
  List<Seeds> seeds() {
    return nest.seeds();
  }

  @Override
  boolean isAffected() {
    return nest.isReached();
  }

  @Override
  boolean reverses() {
    return true;
  }
}
