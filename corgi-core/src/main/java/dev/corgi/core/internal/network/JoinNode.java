package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;

/** Extends each prefix by the facts that match it. */
class JoinNode extends PairNode {
  JoinNode(Step step, Producer before, Environment environment, AlphaMemory alpha) {
    super(step, before, environment, alpha);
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
  void updatePrefix(BetaTuple prefix) {
    merge(prefix, partnersOf(prefix));
  }

  @Override
  void added(BetaTuple pair) {
    propagator.insert(pair);
  }

  @Override
  void keptByFact(BetaTuple pair) {
    propagator.update(pair, pair.fact().cause());
  }

  @Override
  void keptByPrefix(BetaTuple pair) {
    propagator.update(pair, pair.fact().cause());
  }

  @Override
  void removed(BetaTuple pair) {
    propagator.delete(pair);
  }

  @Override
  boolean skipsUpdatedPrefixes() {
    return true;
  }

  @Override
  public boolean agreesWith(JoinConditions others, boolean exactly) {
    boolean[] agrees = {true};
    forEachHeld(prefix -> agrees[0] = agrees[0] && agreesOn(prefix, others, exactly));
    return agrees[0];
  }

  private boolean agreesOn(StagedTuple prefix, JoinConditions others, boolean exactly) {
    Object key = others.keyOfPrefix(prefix);
    BetaTuple pair = prefix.firstChild();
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
