package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Extends each prefix by the facts that match it. */
final class JoinNode extends PairNode {
  JoinNode(Step step, Producer before, Environment environment, Feed feed) {
    super(step, before, environment, feed);
  }

  @Override
  void runUpToInserts() {
    deleteFacts();
    deletePrefixes();
    refileUpdatedFacts();
    refileUpdatedPrefixes();
    updateFacts();
    updatePrefixes();
    insertFacts();
  }

  @Override
  void updatePrefix(Partial prefix) {
    merge(prefix, partnersOf(prefix));
  }

  @Override
  public void restore(Partial prefix, @Nullable Object key, Supplier<@Nullable Link> partners) {
    file(prefix, key);
    for (Link fact = partners.get(); fact != null; fact = partners.get()) {
      growLate();
      added(Partial.of(prefix, fact, null, null));
    }
  }

  /** Stores a row that has been drafted. Its fact may have got another cause since. */
  void realise(Draft draft) {
    Partial prefix = (Partial) requireNonNull(draft.parent());
    Partial pair = Partial.of(prefix, requireNonNull(draft.fact), null, null);
    pair.setCause(draft.cause());
    growLate();
    added(pair);
  }

  @Override
  void added(Partial pair) {
    outlet.insert(pair);
  }

  @Override
  void keptByFact(Partial pair) {
    outlet.update(pair, pair.fact().cause());
  }

  @Override
  void keptByPrefix(Partial pair) {
    outlet.update(pair, pair.fact().cause());
  }

  @Override
  void removed(Partial pair) {
    outlet.delete(pair);
  }

  @Override
  boolean skipsUpdatedPrefixes() {
    return true;
  }
}
