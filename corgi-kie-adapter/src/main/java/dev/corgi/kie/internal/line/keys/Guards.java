package dev.corgi.kie.internal.line.keys;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Relation;
import java.util.LinkedHashSet;
import java.util.Set;

/** The keys that some conditions read of each side. Where none is odd, those throw nothing. */
record Guards(Set<Key> own, Set<Key> other) {
  Guards() {
    this(new LinkedHashSet<>(), new LinkedHashSet<>());
  }

  Relation add(Relation relation) {
    own.add(relation.own());
    other.add(relation.other());
    return relation;
  }
}
