package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;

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

  @Override
  public boolean agreesWith(Tests others, boolean exactly) {
    boolean[] agrees = {true};
    forEachHeld(prefix -> agrees[0] = agrees[0] && agreesOn(prefix, others, exactly));
    return agrees[0];
  }

  private boolean agreesOn(Link prefix, Tests others, boolean exactly) {
    Object key = others.keyOfPrefix(prefix);
    Partial pair = prefix.firstChild();
    for (Row fact = firstFiled(key); fact != null; fact = fact.next()) {
      boolean stored = pair != null && pair.fact() == fact;
      if ((stored || exactly) && stored != others.passForPrefix(prefix, fact)) {
        return false;
      }
      pair = pair != null && stored ? pair.nextOfPrefix() : pair;
    }
    return pair == null && isFiledUnder(prefix, key);
  }
}
