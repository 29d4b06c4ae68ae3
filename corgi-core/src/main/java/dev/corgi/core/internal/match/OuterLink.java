package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.Key;
import dev.corgi.core.internal.store.KeyValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The relations of a pattern inside a group with one variable outside it, seen from the pattern.
 */
final class OuterLink {
  private final Stage pattern;
  private final Link link;
  private final Entry[] row;
  private final Frame candidates = new Frame();

  /** Keeps a column apart from those that are read when their facts are taken. */
  private record LateKey(Key key) implements Key {
    @Override
    public void read(Object input, KeyValue out) {
      key.read(input, out);
    }
  }

  private OuterLink(Stage pattern, Link link) {
    this.pattern = pattern;
    this.link = link;
    row = new Entry[pattern.position + 1];
  }

  /** Returns the link to a variable with which a step has an equality, or failing that a bound. */
  static Optional<OuterLink> of(Stage stage) {
    List<Link.Term> outward =
        stage instanceof JoinStage join
            ? Arrays.stream(join.relations.link.terms)
                .filter(term -> term.operator() != Operator.NOT_EQUAL)
                .filter(term -> term.position() >= 0 && term.position() < stage.base)
                .filter(term -> stage.path[term.position()] instanceof JoinStage)
                .toList()
            : List.of();
    return outward.stream()
        .min(Comparator.comparing(term -> term.operator().isOrder()))
        .map(best -> new OuterLink(stage, reverse(stage, outward, best.position())));
  }

  private static Link reverse(Stage stage, List<Link.Term> terms, int outer) {
    FactCollection facts = stage.membersAt(outer);
    return new Link(
        facts,
        terms.stream()
            .filter(term -> term.position() == outer)
            .map(
                term ->
                    new Link.Term(
                        facts.column(new LateKey(term.relation().other())),
                        term.operator().mirrored(),
                        term.target(),
                        stage.position,
                        term.relation()))
            .toArray(Link.Term[]::new));
  }

  boolean hasEquality() {
    return link.hasEquality();
  }

  /** Offers the outer facts that may relate to an entry, and returns how many it looked at. */
  int forEachPartner(Entry entry, Consumer<Entry> action) {
    Memory memory = pattern.memory;
    long now = memory.clock.now();
    for (Link.Term term : link.terms) {
      term.target().sync(now, now, memory.scratch, memory.scratchKey);
    }
    row[pattern.position] = entry;
    link.candidates(row, candidates, memory, -1, Entry.NEVER);
    int count = candidates.size();
    List<Entry> partners = new ArrayList<>();
    link.collect(candidates, now, partners);
    candidates.clear();
    partners.forEach(action);
    return count;
  }
}
