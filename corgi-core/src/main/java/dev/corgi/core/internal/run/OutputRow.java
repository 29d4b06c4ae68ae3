package dev.corgi.core.internal.run;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.store.BetaTuple;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row that has left a run. Two are equal if they have the same facts. */
final class OutputRow {
  /** By position, the first version of each fact. */
  final Entry[] facts;

  /** Its peer in the first input of the output, or null once it has ended or been forgotten. */
  @Nullable BetaTuple tuple;

  /** The time of the last evaluation that has looked at it. */
  long visited;

  OutputRow(Entry[] versions) {
    facts = new Entry[versions.length];
    for (int i = 0; i < facts.length; i++) {
      if (versions[i] != null) {
        facts[i] = versions[i].origin();
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OutputRow that && Arrays.equals(facts, that.facts);
  }

  @Override
  public int hashCode() {
    long hash = 0;
    for (Entry fact : facts) {
      hash = (hash + (fact == null ? 0 : fact.number())) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> 32);
  }
}
