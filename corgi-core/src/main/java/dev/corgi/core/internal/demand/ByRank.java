package dev.corgi.core.internal.demand;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.Part;
import dev.corgi.core.internal.search.Rank;
import dev.corgi.core.internal.search.Ranked;
import dev.corgi.core.internal.search.Ranker;
import dev.corgi.core.internal.search.Search;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the best match of all batches, and only while it outranks those that the host has in
 * line. Of two equal scores the later made wins. A match that waits keeps the score of the batch
 * that made it, so a later batch takes only what is new.
 */
final class ByRank implements Schedule {
  private final World world;
  private final Ranker ranker;
  private final Ledger ledger;
  private final Keeper keeper;
  private final InTurn.Courier courier;
  private final int[] partOrder;
  private final NavigableMap<Long, Open> batches = new TreeMap<>();
  private final Queue<Head> heads =
      new PriorityQueue<>(Comparator.comparing(Head::bound).reversed());
  private final Queue<Renewal> renewals =
      new PriorityQueue<>(Comparator.comparing(Renewal::rank).reversed());

  /** Renewed matches that stored rows made. The host knows their place among ties. */
  private final Queue<Held> unranked = new ArrayDeque<>();

  /** The delivered matches that may still be in line, with the best on top. */
  private final Deque<Renewal> inLine = new ArrayDeque<>();

  private boolean passedOver;

  private static final class Open {
    final Batch batch;
    int parts;

    Open(Batch batch) {
      this.batch = batch;
    }
  }

  /** A part, and a rank that none of its matches exceeds. */
  private record Head(Rank bound, Ranker.Cursor cursor, Open open) {}

  private record Renewal(Rank rank, Held match) {}

  ByRank(World world, Ledger ledger, Keeper keeper, InTurn.Courier courier, int[] partOrder) {
    this.world = world;
    this.ledger = ledger;
    this.keeper = keeper;
    this.courier = courier;
    this.partOrder = partOrder;
    ranker = new Ranker(world, true);
  }

  @Override
  public void add(Batch batch) {
    Open open = new Open(batch);
    long time = batch.time();
    int length = partOrder.length;
    for (int changed : batch.parts()) {
      if (changed == Search.EVERY_MATCH) {
        add(open, Part.whole(time));
        continue;
      }
      boolean traced = ranker.needsTracing(changed);
      for (int place = 0; place < length; place++) {
        int novel = partOrder[place];
        if (novel >= changed && ranker.mayBeNovel(novel, changed)) {
          add(open, new Part(time, changed, novel, place * length + placeOf(changed), traced));
        }
      }
      if (passedOver) {
        add(open, new Part(time, changed, Part.HELD_BEFORE, -1 - changed, traced));
      }
    }
  }

  private int placeOf(int position) {
    return IntStream.range(0, partOrder.length).filter(place -> partOrder[place] == position).sum();
  }

  private void add(Open open, Part part) {
    batches.put(part.time(), open);
    open.parts++;
    Rank any = new Rank(Long.MAX_VALUE, Long.MAX_VALUE, 0, new long[0]);
    heads.add(new Head(any, ranker.open(part, match -> isWanted(match, open.batch, part)), open));
  }

  private boolean isWanted(Ranked match, Batch batch, Part part) {
    boolean fresh = part.novel() != Part.HELD_BEFORE;
    if (ledger.find(match.match()) != null) {
      return false;
    } else if (batch.veto() != null && batch.veto().rejects(match.match(), fresh)) {
      passedOver = true;
      return false;
    }
    return fresh
        || batches.headMap(batch.time()).values().stream()
            .noneMatch(earlier -> waitsIn(earlier.batch, match.entries()));
  }

  private boolean waitsIn(Batch batch, Entry[] entries) {
    long time = batch.time();
    if (!ranker.heldAt(entries, time)) {
      return false;
    }
    boolean made =
        batch.parts()[0] == Search.EVERY_MATCH
            || Arrays.stream(entries)
                .anyMatch(
                    entry -> entry != null && requireNonNull(entry.at(time)).announced() == time)
            || !ranker.heldAt(entries, time - 1);
    Found then = made ? ranker.lasted(entries, time) : null;
    return then != null && (batch.veto() == null || !batch.veto().rejects(then, false));
  }

  @Override
  public void renewed(Held match, @Nullable Veto veto) {
    Rank rank = match.rank;
    if (veto != null && veto.rejects(match.found, false)) {
      match.due = false;
    } else if (rank == null) {
      unranked.add(match);
    } else {
      renewals.add(new Renewal(ranker.renew(rank, match.found), match));
    }
  }

  @Override
  public @Nullable Held next() {
    for (Held match = unranked.poll(); match != null; match = unranked.poll()) {
      if (match.followed) {
        return again(match);
      }
    }
    while (!renewals.isEmpty() && !renewals.element().match.followed) {
      renewals.remove();
    }
    while (!inLine.isEmpty()
        && !(inLine.getFirst().match.followed && keeper.isInLine(inLine.getFirst().match))) {
      inLine.pop();
    }
    Rank toBeat = inLine.isEmpty() ? null : inLine.getFirst().rank;
    Renewal renewal = renewals.peek();
    boolean renews = renewal != null && (toBeat == null || renewal.rank.compareTo(toBeat) > 0);
    Held fresh = nextAbove(renews ? requireNonNull(renewal).rank : toBeat);
    if (fresh != null || !renews) {
      return fresh;
    }
    Renewal best = renewals.remove();
    return line(again(best.match), best.rank);
  }

  private @Nullable Held nextAbove(@Nullable Rank toBeat) {
    for (Head head = heads.peek();
        head != null && (toBeat == null || head.bound.compareTo(toBeat) > 0);
        head = heads.peek()) {
      courier.beginPart();
      Ranked best = head.cursor.peek();
      if (best != null && best.rank() == head.bound) {
        head.cursor.skip();
        if (ledger.find(best.match()) == null) {
          Batch unopposed = new Batch(head.open.batch.time(), head.open.batch.parts(), null);
          return line(requireNonNull(courier.deliver(best.match(), unopposed)), best.rank());
        }
        continue;
      }
      heads.remove();
      if (best != null) {
        heads.add(new Head(best.rank(), head.cursor, head.open));
      } else if (--head.open.parts == 0) {
        batches.remove(head.open.batch.time());
        courier.endBatch();
      }
    }
    return null;
  }

  private Held again(Held match) {
    match.due = false;
    match.take(match.found);
    keeper.renewed(match);
    return match;
  }

  private Held line(Held match, Rank rank) {
    match.rank = rank;
    if (rank.isKnown()) {
      inLine.push(new Renewal(rank, match));
    }
    return match;
  }

  @Override
  public boolean isEmpty() {
    return heads.isEmpty() && renewals.isEmpty() && unranked.isEmpty();
  }

  @Override
  public long oldest() {
    return batches.isEmpty() ? world.now() + 1 : batches.firstKey();
  }

  @Override
  public void passedOver() {
    passedOver = true;
  }

  @Override
  public void clear() {
    renewals.forEach(renewal -> renewal.match.due = false);
    unranked.forEach(match -> match.due = false);
    batches.clear();
    heads.clear();
    renewals.clear();
    unranked.clear();
  }
}
