package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.Slice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A variable over facts: picks the smallest set of candidates that its mappings offer. */
final class JoinStage extends Stage {
  final FactCollection collection;
  final Relations relations;
  final Memory.Feed feed;
  private final @Nullable Tests tests;
  private final boolean relates;
  private @Nullable Probe probe;

  JoinStage(Memory memory, Step step, int base, Stage[] path, Step.Join join) {
    super(memory, step, base, path);
    feed = memory.open(join.source());
    collection = feed.collection;

    relations = new Relations(this, collection);
    tests = join.conditions().isEmpty() ? null : new Tests(this);
    relates = tests != null || relations.link.terms.length > 0;
  }

  @Override
  long catchUp(boolean prefixChanged) {
    feed.drain.run();
    boolean ownChanged = collection.changed() > advanced;
    if (relates && (prefixChanged || ownChanged || base > 0)) {
      relations.sync(prefixChanged);
      if (tests != null) {
        tests.catchUp(prefixChanged, ownChanged);
      }
    }
    return collection.changed();
  }

  @Override
  void open(MatchIterator iterator, Frame frame) {
    open(iterator, frame, iterator.wantsAnyMatch());
  }

  private void open(MatchIterator iterator, Frame frame, boolean maySample) {
    Link link = relations.link;
    link.load(iterator.row, frame.own, memory.scratchKey);
    if (tests != null) {
      tests.focus(iterator.row);
    }
    frame.sampled = false;
    frame.tested = false;
    frame.prefetchAt =
        collection.size() < Prefetcher.LARGE || iterator.wantsAnyMatch() ? 0 : Integer.MAX_VALUE;
    Entry fixed = iterator.fixed[position];
    long after = iterator.bornAfter(position);
    long upTo = collection.bornUpTo(iterator.bornUpTo(position));
    if (fixed != null) {
      frame.back = Link.NONE;
      frame.setOnly(fixed);
      frame.keepBornIn(after, upTo);
      return;
    }
    iterator.later.loadBackLinks(position, frame);
    collection.view(frame);
    frame.keepBornIn(after, upTo);
    if (frame.size() <= Link.SCAN) {
      return;
    }
    Slice scratch = memory.scratch;
    link.narrowByHash(frame.own, frame, scratch, after, upTo);
    for (int i = 0; i < frame.back.length; i++) {
      frame.back[i].narrowByHash(frame.backProbes[i], frame, scratch, after, upTo);
    }
    if (frame.size() > Link.SCAN && iterator.later.viewShortlist(position, scratch)) {
      offer(frame, scratch, after, upTo);
    }
    if (frame.size() <= Link.SCAN) {
      return;
    }
    if (tests != null && iterator.asksTests(position) && tests.viewPartners(iterator, scratch)) {
      if (offer(frame, scratch, after, upTo)
          && tests.isOneSoundTable()
          && link.terms.length == 0
          && frame.back.length == 0) {
        frame.tested = true;
        return;
      }
    }
    Domain domain = iterator.domain(position);
    if (domain != null) {
      scratch.copy(domain);
      offer(frame, scratch, after, upTo);
    }
    if (maySample && after < 0 && link.sampleRange(frame.own, frame)) {
      frame.sampled = true;
      return;
    }
    link.narrowByRange(frame.own, frame, after, upTo);
    for (int i = 0; i < frame.back.length; i++) {
      frame.back[i].narrowByRange(frame.backProbes[i], frame, after, upTo);
    }
    iterator.later.narrow(position, frame, after, upTo);
  }

  /** Replaces the candidates by others if those are fewer, and tells whether they were. */
  private static boolean offer(Frame frame, Slice other, long after, long upTo) {
    other.keepBornIn(after, upTo);
    boolean fewer = other.size() < frame.size();
    if (fewer) {
      frame.copy(other);
    }
    return fewer;
  }

  @Override
  @Nullable Entry next(MatchIterator iterator, Frame frame) {
    Entry[] row = iterator.row;
    long until = iterator.until;
    Domain domain = iterator.domain(position);
    Tests asked = tests != null && !frame.tested && iterator.asksTests(position) ? tests : null;
    if (asked != null) {
      asked.refocus(row);
    }
    int size = frame.size();
    if (size <= frame.prefetchAt && size > 2) {
      frame.prefetchAt = size - Prefetcher.WINDOW;
      iterator.prefetch(position, frame);
    }
    while (frame.from < frame.to) {
      Entry candidate = frame.take();
      if (candidate.isVisibleAt(until)
          && (domain == null || domain.contains(candidate))
          && (frame.back.length == 0 || meetsFixed(frame, candidate))
          && relations.relate(row, frame.own, candidate)) {
        row[position] = candidate;
        if (asked == null || asked.pass(row, until)) {
          iterator.scanned(size - frame.size());
          return candidate;
        }
      }
    }
    iterator.scanned(size);
    if (frame.sampled) {
      open(iterator, frame, false);
      return next(iterator, frame);
    }
    return null;
  }

  /** Tells whether a frame's candidates can be tested without running users' code. */
  boolean asksNobody(Frame frame) {
    return !strategy.isLive()
        && relations.link.isComplete(frame.own)
        && (tests == null || !tests.hasFailures());
  }

  private static boolean meetsFixed(Frame frame, Entry candidate) {
    for (int i = 0; i < frame.back.length; i++) {
      if (frame.back[i].test(frame.backProbes[i], candidate.slot()) == Link.NO) {
        return false;
      }
    }
    return true;
  }

  @Override
  boolean holds(Entry[] row, long from, long to, boolean live) {
    if (strategy.isLive() && !live) {
      return true;
    }
    if (probe == null) {
      probe = new Probe();
    }
    relations.link.load(row, probe, memory.scratchKey);
    if (!relations.relate(row, probe, row[position])) {
      return false;
    }
    if (tests != null) {
      tests.focus(row);
    }
    return tests == null || tests.pass(row, from);
  }

  @Override
  Link link() {
    return relations.link;
  }

  @Override
  FactCollection members() {
    return collection;
  }

  @Override
  @Nullable Link linkFrom(int earlier) {
    return relations.from(earlier);
  }

  @Override
  @Nullable Link linkTo(int earlier) {
    return relations.to(earlier);
  }

  @Override
  List<TruthTable> tables() {
    return tests == null ? List.of() : tests.tables;
  }

  @Override
  void close() {
    tables().forEach(TruthTable::close);
    feed.close();
  }
}
