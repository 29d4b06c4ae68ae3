package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keyed relations between the facts of one pattern and the variables before it. */
final class Relations {
  /**
   * Collections up to this size have their keys read again when their relation is evaluated. The
   * bound keeps that a constant cost per change.
   */
  static final int REREAD_LIMIT = 32;

  final Link link;
  private final Stage owner;
  private @Nullable Link @Nullable [] forward;
  private @Nullable Link @Nullable [] backward;
  private Condition.@Nullable Check @Nullable [] exact;

  Relations(Stage owner, FactCollection collection) {
    this.owner = owner;
    List<Relation> relations = owner.strategy.relations();
    Link.Term[] terms = new Link.Term[relations.size()];
    for (int i = 0; i < terms.length; i++) {
      Relation relation = relations.get(i);
      int position = relation.position();
      Column source =
          owner.strategy.isStored(relation)
              ? owner.membersAt(position).column(relation.other())
              : null;
      terms[i] =
          new Link.Term(
              collection.column(relation.own()), relation.operator(), source, position, relation);
    }
    link = new Link(collection, terms);
  }

  /** Reads the keys of new entries on both sides. */
  void sync(boolean prefixChanged) {
    Memory memory = owner.memory;
    boolean ownChanged = link.collection.changed() > owner.advanced;
    for (Link.Term term : link.terms) {
      Column source = term.source();
      Relation.Rereads rereads = term.relation().rereads();
      long now = memory.clock.now();
      term.target().sync(owner.advanced, now, memory.scratch, memory.scratchKey);
      if (source != null) {
        source.sync(owner.advanced, now, memory.scratch, memory.scratchKey);
      }
      if (owner.advanced == 0 || rereads == Relation.Rereads.NONE) {
        continue;
      }
      boolean both = rereads == Relation.Rereads.BOTH;
      if (both && (prefixChanged || owner.base > 0)) {
        reread(term.target());
      }
      if (source != null
          && ((both && ownChanged) || (prefixChanged && changedBesides(term.position())))) {
        reread(source);
      }
    }
  }

  private boolean changedBesides(int position) {
    for (int i = owner.base; i < owner.position; i++) {
      FactCollection members = owner.path[i].members();
      if (i != position && members != null && members.changed() > owner.advanced) {
        return true;
      }
    }
    return false;
  }

  private void reread(Column column) {
    if (column.collection().size() <= REREAD_LIMIT) {
      column.reread(0, owner.memory.clock.now(), owner.memory.scratch, owner.memory.scratchKey);
    }
  }

  /** Tests a candidate, asking the conditions themselves where a key is odd. */
  boolean relate(Entry[] row, Probe probe, Entry candidate) {
    int verdict = link.test(probe, candidate.slot());
    return verdict == Link.YES || (verdict == Link.UNSURE && askExactly(row, probe, candidate));
  }

  private boolean askExactly(Entry[] row, Probe probe, Entry candidate) {
    if (exact == null) {
      exact = new Condition.Check[link.terms.length];
    }
    Entry[] asked = Arrays.copyOf(row, owner.position + 1);
    asked[owner.position] = candidate;
    for (int i = 0; i < exact.length; i++) {
      if (link.isOdd(i, probe, candidate.slot())) {
        if (exact[i] == null) {
          exact[i] = link.terms[i].relation().exact().binder().apply(owner.memory.host);
        }
        if (!exact[i].focusAndTest(asked)) {
          return false;
        }
      }
    }
    return true;
  }

  @Nullable Link from(int earlier) {
    if (forward == null) {
      forward = new Link[owner.position];
      for (Link.Term term : link.terms) {
        if (term.source() != null && forward[term.position()] == null) {
          forward[term.position()] = link.from(term.position());
        }
      }
    }
    return forward[earlier];
  }

  @Nullable Link to(int earlier) {
    if (backward == null) {
      backward = new Link[owner.position];
    }
    if (backward[earlier] == null) {
      Link opposite = from(earlier);
      backward[earlier] = opposite == null ? null : opposite.reversed(owner.position);
    }
    return backward[earlier];
  }
}
