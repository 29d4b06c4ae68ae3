package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Narrows the candidates of an iterator's variable by what the steps after it know. */
final class LaterSteps {
  private static final int MIN_CANDIDATES_FOR_ROUTE = 64;

  /**
   * Cleared to try again the prefixes that were found not to hold, on the facts as they are now.
   */
  boolean usesShortlists = true;

  private final MatchIterator iterator;
  private final Stage[] stages;
  private final @Nullable Entry[] fixed;
  private @Nullable Map<Integer, Route> routes;

  /** The stages through which a route may lead. */
  private Stage[] routed;

  LaterSteps(MatchIterator iterator, Stage[] stages) {
    this.iterator = iterator;
    this.stages = stages;
    fixed = iterator.fixed;
    routed = stages;
  }

  /** Keeps the candidates that have no partner at the last step, as they may get one. */
  void ignoreLastStep() {
    routed = Arrays.copyOf(stages, stages.length - 1);
  }

  /** Gives a frame the relations of its variable with the later ones that the seed has bound. */
  void loadBackLinks(int position, Frame frame) {
    int part = iterator.part;
    if (part <= position || fixed[part] == null) {
      frame.back = Link.NONE;
      return;
    }
    if (frame.backPart != part) {
      frame.planBackLinks(stages, position, part, fixed);
    }
    frame.back = frame.plannedBack;
    for (int i = 0; i < frame.back.length; i++) {
      frame.back[i].load(fixed, frame.backProbes[i], stages[position].memory.scratchKey);
    }
  }

  /** Shows the facts of a variable that may reach the seed, if they are listed. */
  boolean viewShortlist(int position, Slice out) {
    Entry seed = position < iterator.part && usesShortlists ? fixed[iterator.part] : null;
    Shortlist shortlist = stages[iterator.part].shortlist;
    return seed != null && shortlist != null && shortlist.view(position, seed, iterator.until, out);
  }

  /** Keeps the candidates that later steps let through, and that a route leads to. */
  void narrow(int position, Frame frame, long after, long upTo) {
    for (int later = position + 1; later <= iterator.last(); later++) {
      stages[later].narrow(position, frame, iterator.until);
    }
    frame.keepBornIn(after, upTo);
    if (position < routed.length - 1
        && (frame.size() >= MIN_CANDIDATES_FOR_ROUTE || iterator.hasPruned())) {
      routeTo(position).narrow(iterator, stages[position].memory, frame, after, upTo);
    }
  }

  private Route routeTo(int position) {
    if (routes == null) {
      routes = new HashMap<>();
    }
    int key = (fixed[iterator.part] == null ? 0 : iterator.part + 1) * stages.length + position;
    Route route = routes.get(key);
    if (route == null) {
      route = Route.plan(routed, stages[position].base, position, fixed);
      routes.put(key, route);
    }
    return route;
  }
}
