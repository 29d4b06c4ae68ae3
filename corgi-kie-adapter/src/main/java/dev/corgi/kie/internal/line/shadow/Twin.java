package dev.corgi.kie.internal.line.shadow;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.match.BetaNetwork;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.line.agenda.AgendaActivationFilter;
import dev.corgi.kie.internal.line.plan.Translation;
import dev.corgi.kie.internal.recording.Difference;
import dev.corgi.kie.internal.recording.Flight;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.drools.core.base.AbstractQueryViewListener;
import org.drools.core.base.QueryRowWithSubruleIndex;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.jspecify.annotations.Nullable;

/**
 * One path on CORGI, beside Phreak's. The memo of a match is Phreak's tuple for it, which also
 * knows whether the match has yet to fire.
 */
final class Twin {
  /** Bounds what a comparison adds to the application's heap, at about 400 bytes a match. */
  private static final int MOST_MATCHES = 1_000_000;

  final Family family;
  final Observed path;

  /** The sources that its evaluation reads. */
  final List<Peek> peeks;

  private final ShadowHost host;
  private final Likeness likeness;

  /** The conditional consequences come first, as their matches do. */
  private final List<Strand> strands = new ArrayList<>();

  private final Couples couples;

  /** False once the two have parted. It then only feeds the nodes that it shares. */
  private boolean comparing = true;

  private boolean searched;

  // What the evaluation at hand has come to.
  private List<Likeness.Match> made = List.of();

  private @Nullable InternalAgendaGroup group;
  private int rowsBefore;
  private long nanos;
  private long searchNanos;

  Twin(Family family, Observed path, Translation translation, BetaNetwork memory, ShadowHost host) {
    this.family = family;
    this.path = path;
    this.host = host;
    likeness = new Likeness(translation.nodes());
    couples = new Couples(likeness);
    translation.branches().forEach(branch -> strands.add(new Strand(branch, memory)));
    strands.add(new Strand(translation, memory));
    Set<Source> sources = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Step step : translation.graph().allSteps()) {
      Pattern pattern = step.pattern();
      if (pattern != null) {
        sources.add(pattern.source());
      }
    }
    peeks = host.peeks.stream().filter(peek -> sources.contains(peek.source)).toList();
  }

  void evaluate(InternalAgendaGroup agendaGroup) {
    group = agendaGroup;
    searchNanos = 0;
    List<StagedTuple> links = new ArrayList<>();
    Flight.Span span = Flight.evaluation();
    long began = System.nanoTime();
    for (Strand strand : strands) {
      host.beginEvaluation();
      strand.matcher.evaluate();
      long evaluated = System.nanoTime();
      boolean searches = strand.matcher.matches().searches();
      strand.pull(links);
      searchNanos += searches ? System.nanoTime() - evaluated : 0;
    }
    nanos = System.nanoTime() - began;
    if (span != null) {
      span.end(path.terminal.getRule().getName(), "CORGI (shadow)");
    }
    made = links.stream().map(link -> Likeness.Match.of(link, path.terminal)).toList();
    rowsBefore = rows().size();
    strands.forEach(strand -> path.record.holdsOnCorgi(strand.matcher.storedRows()));
    if (!searched && strands.stream().anyMatch(strand -> strand.matcher.wasSearched())) {
      searched = true;
      path.record.searched();
    }
  }

  /** Returns the rows that Phreak has given the call of a query so far. */
  private List<?> rows() {
    return host.call != null
            && host.call.getQueryResultCollector() instanceof AbstractQueryViewListener collector
        ? collector.getResults()
        : List.of();
  }

  /** Records how Phreak's evaluation compares with its own, and tells whether it still does. */
  boolean compare(Outcome phreak, long phreakNanos) {
    List<Likeness.Match> own = made;
    made = List.of();
    if (!comparing) {
      return false;
    }
    boolean query = path.terminal.getRule().isQuery();
    List<Likeness.Match> theirs =
        query ? newRows() : phreak.made().stream().map(Likeness.Match::of).toList();
    if (query) {
      own.forEach(match -> strands.get(0).matcher.release(requireNonNull(match.link())));
      if (host.call == null) {
        // The rows of a live query go straight to the application's listener.
        return false;
      }
      own = own.stream().filter(match -> match.handles().get(0).getObject() == host.call).toList();
    }
    Pairing pairing = new Pairing(likeness, theirs, own);
    Difference difference = couples.settle(phreak);
    difference = difference != null ? difference : pairing.difference();
    path.record.compared(theirs.size(), phreakNanos, nanos, searchNanos);
    if (difference != null) {
      path.record.differs(difference);
    }
    if (difference != null && difference.kind() != Difference.Kind.ORDER) {
      part();
    } else if (!query) {
      for (int i = 0; i < theirs.size(); i++) {
        couples.join(requireNonNull(pairing.partnerOf(i).link()), phreak.made().get(i));
      }
    }
    return true;
  }

  private List<Likeness.Match> newRows() {
    return rows().stream()
        .skip(rowsBefore)
        .map(row -> List.of(((QueryRowWithSubruleIndex) row).getHandles()))
        .map(handles -> new Likeness.Match(path.terminal, handles, null))
        .toList();
  }

  /** After one difference, every later one would only be its echo. */
  private void part() {
    comparing = false;
    couples.clear();
    strands.forEach(strand -> strand.matcher.matches().list().forEach(strand.matcher::release));
  }

  /** The matcher of the path, or of one of its conditional consequences. */
  private final class Strand implements Agenda {
    final Matcher matcher;
    private final Translation translation;

    Strand(Translation translation, BetaNetwork memory) {
      this.translation = translation;
      matcher = memory.open(translation.graph(), this);
    }

    /** Finds every match that waits, as Phreak is about to. */
    void pull(List<StagedTuple> links) {
      for (StagedTuple match = comparing ? matcher.matches().next() : null;
          match != null;
          match = matcher.matches().next()) {
        links.add(match);
        if (links.size() > MOST_MATCHES) {
          path.record.stopped("one evaluation made more than a million matches");
          links.clear();
          part();
          break;
        }
      }
      if (!comparing) {
        matcher.matches().clear();
      }
    }

    @Override
    public @Nullable ActivationFilter activationFilter() {
      return AgendaActivationFilter.applies(path.terminal.getRule(), host.session)
          ? new AgendaActivationFilter(
              path.terminal, translation, requireNonNull(group), host.session, null)
          : null;
    }

    @Override
    public boolean isEager() {
      return false;
    }

    @Override
    public boolean awaitsMatches() {
      return false;
    }

    @Override
    public void expect() {}

    @Override
    public void offer(StagedTuple match, boolean renewed) {
      throw new IllegalStateException("Only an eager agenda is offered matches");
    }

    @Override
    public boolean isWaiting(StagedTuple match) {
      return ((RuleTerminalNodeLeftTuple) requireNonNull(match.memo())).isQueued();
    }

    @Override
    public void withdraw(StagedTuple match) {
      couples.endedOnCorgi(match);
    }

    @Override
    public boolean needsFiredMatches() {
      return true;
    }

    @Override
    public boolean allowsAnyOrder() {
      return false;
    }

    @Override
    public void storesForOrder() {}

    @Override
    public void searched() {
      path.record.passedLookahead();
    }

    @Override
    public void foundStale(Key key) {
      requireNonNull(host.watching).unannounced(path.terminal.getRule(), key.toString());
    }
  }
}
