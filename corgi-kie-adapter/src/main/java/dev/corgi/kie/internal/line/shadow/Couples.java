package dev.corgi.kie.internal.line.shadow;

import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.recording.Difference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.jspecify.annotations.Nullable;

/** The matches of a path that both matchers have made, each as Phreak's tuple and CORGI's link. */
final class Couples {
  private final Likeness likeness;
  private final Map<RuleTerminalNodeLeftTuple, StagedTuple> links = new IdentityHashMap<>();

  /** The tuples whose links CORGI has withdrawn in the evaluation at hand. */
  private final List<RuleTerminalNodeLeftTuple> ended = new ArrayList<>();

  Couples(Likeness likeness) {
    this.likeness = likeness;
  }

  void join(StagedTuple link, RuleTerminalNodeLeftTuple tuple) {
    links.remove(link.memo(), link);
    link.setMemo(tuple);
    links.put(tuple, link);
  }

  void endedOnCorgi(StagedTuple link) {
    if (link.memo() instanceof RuleTerminalNodeLeftTuple tuple && links.remove(tuple) != null) {
      ended.add(tuple);
    }
  }

  /** Returns the first difference in what the two have withdrawn in one evaluation, or null. */
  @Nullable Difference settle(Outcome phreak) {
    if (ended.isEmpty() && phreak.withdrawn().isEmpty()) {
      return null;
    }
    Set<RuleTerminalNodeLeftTuple> theirs = Collections.newSetFromMap(new IdentityHashMap<>());
    phreak.withdrawn().forEach(gone -> theirs.add(gone.match()));
    Map<List<Object>, Deque<RuleTerminalNodeLeftTuple>> onlyCorgi = new LinkedHashMap<>();
    for (RuleTerminalNodeLeftTuple tuple : ended) {
      if (!theirs.contains(tuple)) {
        onlyCorgi
            .computeIfAbsent(keyOf(tuple, tuple.isQueued()), key -> new ArrayDeque<>(1))
            .add(tuple);
      }
    }
    ended.clear();
    RuleTerminalNodeLeftTuple onlyPhreak = null;
    for (Outcome.Withdrawal gone : phreak.withdrawn()) {
      StagedTuple link = links.remove(gone.match());
      if (link != null) {
        // A from may yield one value twice, and then it does not matter which of the two ends.
        Deque<RuleTerminalNodeLeftTuple> alike = onlyCorgi.get(keyOf(gone.match(), gone.pending()));
        if (alike != null && !alike.isEmpty()) {
          join(link, alike.remove());
        } else if (onlyPhreak == null) {
          onlyPhreak = gone.match();
        }
      }
    }
    RuleTerminalNodeLeftTuple left =
        onlyCorgi.values().stream().flatMap(Deque::stream).findFirst().orElse(null);
    return onlyPhreak == null && left == null
        ? null
        : new Difference(Difference.Kind.WITHDRAWN, describe(onlyPhreak), describe(left));
  }

  private List<Object> keyOf(RuleTerminalNodeLeftTuple tuple, boolean pending) {
    return List.of(pending, likeness.keyOf(Likeness.Match.of(tuple), true));
  }

  private @Nullable List<String> describe(@Nullable RuleTerminalNodeLeftTuple tuple) {
    return tuple == null ? null : likeness.describe(Likeness.Match.of(tuple));
  }

  void clear() {
    links.clear();
    ended.clear();
  }
}
