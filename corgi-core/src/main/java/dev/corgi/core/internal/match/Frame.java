package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an iterator remembers about one position: its candidates, and the keys they must meet. */
final class Frame extends Slice {
  final Probe own = new Probe();
  Link[] back = Link.NONE;
  Probe[] backProbes = {};
  Link[] plannedBack = Link.NONE;
  int backPart = -1;
  boolean opened;
  boolean descending;

  /** Set while the candidates are those that the step's one truth table lists. */
  boolean tested;

  /** Set while the candidates are only the nearest few of a range, to be followed by all. */
  boolean sampled;

  /** The number of candidates left at which the next ones are prefetched. */
  int prefetchAt;

  /** Returns the next candidate, of which there must be one. */
  Entry take() {
    return descending ? items[--to] : items[from++];
  }

  void putBack() {
    if (descending) {
      to++;
    } else {
      from--;
    }
  }

  /** Finds the relations of a position with those that the seeds of a part bind. */
  void planBackLinks(Stage[] stages, int position, int part, @Nullable Entry[] fixed) {
    List<Link> links = new ArrayList<>();
    for (int later = position + 1; later <= part; later++) {
      Link link = fixed[later] == null ? null : stages[later].linkTo(position);
      if (link != null) {
        links.add(link);
      }
    }
    plannedBack = links.toArray(Link.NONE);
    backProbes = new Probe[plannedBack.length];
    Arrays.setAll(backProbes, i -> new Probe());
    backPart = part;
  }
}
