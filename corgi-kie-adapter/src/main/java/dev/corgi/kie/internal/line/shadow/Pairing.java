package dev.corgi.kie.internal.line.shadow;

import dev.corgi.kie.internal.recording.Difference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The matches that both matchers made in one evaluation, in pairs. Takes linear time. */
final class Pairing {
  private final Likeness likeness;
  private final List<Likeness.Match> phreak;
  private final List<Likeness.Match> corgi;

  /** For each of Phreak's matches, the index of CORGI's, or -1. */
  private final int[] partners;

  private final BitSet taken = new BitSet();

  Pairing(Likeness likeness, List<Likeness.Match> phreak, List<Likeness.Match> corgi) {
    this.likeness = likeness;
    this.phreak = phreak;
    this.corgi = corgi;
    partners = new int[phreak.size()];
    Arrays.fill(partners, -1);
    // The usual case needs no table.
    for (int i = 0; i < Math.min(phreak.size(), corgi.size()) && isAlike(i); i++) {
      partners[i] = i;
      taken.set(i);
    }
    pairTheRest(true);
    pairTheRest(false);
  }

  private boolean isAlike(int index) {
    return likeness.keyOf(phreak.get(index), true).equals(likeness.keyOf(corgi.get(index), true));
  }

  private void pairTheRest(boolean strictly) {
    Map<List<@Nullable Object>, Deque<Integer>> free = new HashMap<>();
    for (int i = taken.nextClearBit(0); i < corgi.size(); i = taken.nextClearBit(i + 1)) {
      free.computeIfAbsent(likeness.keyOf(corgi.get(i), strictly), key -> new ArrayDeque<>(1))
          .add(i);
    }
    for (int i = 0; i < partners.length && !free.isEmpty(); i++) {
      Deque<Integer> alike =
          partners[i] < 0 ? free.get(likeness.keyOf(phreak.get(i), strictly)) : null;
      if (alike != null && !alike.isEmpty()) {
        partners[i] = alike.remove();
        taken.set(partners[i]);
      }
    }
  }

  /** Returns CORGI's match for one of Phreak's, given that all have one. */
  Likeness.Match partnerOf(int index) {
    return corgi.get(partners[index]);
  }

  /** Returns the first matches that have no partner, or else the first that are out of order. */
  @Nullable Difference difference() {
    int onlyPhreak =
        IntStream.range(0, partners.length).filter(i -> partners[i] < 0).min().orElse(-1);
    int onlyCorgi = taken.nextClearBit(0);
    if (onlyPhreak >= 0 || onlyCorgi < corgi.size()) {
      return new Difference(
          Difference.Kind.MADE, describe(phreak, onlyPhreak), describe(corgi, onlyCorgi));
    }
    for (int i = 0; i < partners.length; i++) {
      if (partners[i] != i) {
        return new Difference(Difference.Kind.ORDER, describe(phreak, i), describe(corgi, i));
      }
    }
    return null;
  }

  private @Nullable List<String> describe(List<Likeness.Match> matches, int index) {
    return index < 0 || index >= matches.size() ? null : likeness.describe(matches.get(index));
  }
}
