package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.TruthTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The forward pass: removes from the variables of a search the facts that are in no match. If the
 * relations form no cycle, what is left has no dead end. A condition that throws removes nothing,
 * since the search may never come to ask it.
 */
final class ForwardPass {
  private final Frame frame;
  private final List<Stage> stages;
  private final List<JoinStage> joins;
  private final Environment environment;

  /** Two arcs for each pair of related variables: first that which scans the later one. */
  private final List<Arc> arcs = new ArrayList<>();

  private @Nullable String emptiedBy;

  ForwardPass(Frame frame, List<Stage> stages, List<JoinStage> joins) {
    this.frame = frame;
    this.stages = stages;
    this.joins = joins;
    environment = frame.graph.environment();
  }

  private List<Arc> arcs() {
    for (int later = arcs.isEmpty() ? 1 : joins.size(); later < joins.size(); later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        relate(joins.get(earlier), joins.get(later));
      }
    }
    return arcs;
  }

  private void relate(JoinStage earlier, JoinStage later) {
    List<Term> terms =
        later.variable.terms().stream()
            .filter(term -> term.position() == earlier.position)
            .toList();
    List<BiPredicate<Entry, Entry>> tests = new ArrayList<>();
    for (TruthTable truths : later.variable.truthTables()) {
      if (truths.position() == earlier.position) {
        tests.add(truths::holds);
      }
    }
    for (int condition : later.variable.opaque()) {
      if (Arrays.equals(
          later.variable.condition(condition).reads(), new int[] {earlier.position})) {
        tests.add((own, other) -> later.variable.ask(condition, other.fact(), own));
      }
    }
    for (Stage stage : stages) {
      if (stage.join() == null
          && !stage.step.computes()
          && Arrays.equals(stage.step.reads(), new int[] {earlier.position, later.position})) {
        Trial trial = new Trial(stage);
        tests.add((own, other) -> trial.passes(0, other, own));
      }
    }
    if (terms.isEmpty() && tests.isEmpty()) {
      return;
    }
    BiPredicate<Entry, Entry> all = (own, other) -> mayHold(tests, own, other);
    List<Term> mirrored = terms.stream().map(term -> term.mirrored(later.position)).toList();
    arcs.add(new Arc(later, earlier, new Scan(environment, terms), tests.isEmpty() ? null : all));
    arcs.add(
        new Arc(
            earlier,
            later,
            new Scan(environment, mirrored),
            tests.isEmpty() ? null : (own, other) -> all.test(other, own)));
  }

  private boolean mayHold(List<BiPredicate<Entry, Entry>> tests, Entry own, Entry other) {
    try {
      for (int i = 0; i < tests.size(); i++) {
        if (!tests.get(i).test(own, other)) {
          return false;
        }
      }
      return true;
    } catch (Environment.Interruption e) {
      throw e;
    } catch (RuntimeException e) {
      return true;
    }
  }

  /** Narrows the variables that some changed facts are related to, in the time of the result. */
  void spread(Delta delta, Stage stage) {
    Deque<JoinStage> narrowed = new ArrayDeque<>();
    JoinStage own = stage.join();
    if (own != null) {
      narrowed.add(own);
    }
    for (JoinStage join : joins) {
      if (own == null && join.position < stage.position && isLarge(join, delta.entries)) {
        List<Term> terms =
            Arrays.stream(delta.probe.scan.terms())
                .filter(term -> term.position() == join.position)
                .map(term -> term.mirrored(stage.position))
                .toList();
        narrow(join, new Scan(environment, terms), delta.entries, narrowed);
      }
    }
    for (JoinStage from = narrowed.poll(); from != null; from = narrowed.poll()) {
      // The search itself goes from earlier variables to later ones.
      for (int i = 0; from != joins.get(0) && i < arcs().size(); i++) {
        Arc arc = arcs.get(i);
        if (arc.given() == from && isLarge(arc.scanned(), from.domain)) {
          narrow(arc.scanned(), arc.scan(), from.domain, narrowed);
        }
      }
    }
  }

  private boolean isLarge(JoinStage join, Domain beside) {
    return join.domain.size() > environment.tuning().fewCandidates()
        && join.domain.size() > 2 * beside.size();
  }

  private void narrow(JoinStage join, Scan scan, Domain by, Deque<JoinStage> narrowed) {
    boolean selective =
        Arrays.stream(scan.terms()).anyMatch(term -> term.operator() != Operator.NOT_EQUAL);
    Domain partners = selective ? Arc.partners(scan, join.domain, by, frame.time) : null;
    if (partners != null) {
      join.domain = partners;
      narrowed.add(join);
    }
  }

  /** Returns about how many steps a pass takes. */
  long price(boolean thorough) {
    long price = 0;
    for (JoinStage join : joins) {
      price += join.domain.size();
    }
    // A search of two variables meets no pair twice, so testing the pairs first would save nothing.
    if (thorough && joins.size() > 2) {
      for (Arc arc : arcs()) {
        price +=
            arc.opaque() == null
                ? 0
                : (long) arc.scanned().domain.size() * arc.given().domain.size() / 8;
      }
    }
    return price;
  }

  /**
   * Prunes, and tells whether a match is still possible.
   *
   * @param thorough whether pairs are also tested beyond their keys
   */
  boolean run(boolean thorough) {
    emptiedBy = null;
    for (JoinStage join : joins) {
      if (!keep(join, join::isCurrent)) {
        return fail("no fact matches " + join.step.label());
      }
    }
    if (!haveEnoughValues() || !passTests()) {
      return false;
    }
    List<Arc> all = arcs();
    for (int i = all.size() - 2; i >= 0; i -= 2) {
      if (!revise(all.get(i), thorough)) {
        return false;
      }
    }
    // A variable with several earlier ones passes their losses on only in a second round.
    for (int i = 1; i < all.size(); i += 2) {
      if (!revise(all.get(i), thorough) || !revise(all.get(i - 1), thorough)) {
        return false;
      }
    }
    return haveEnoughValues();
  }

  private boolean revise(Arc arc, boolean thorough) {
    JoinStage later = arc.scanned().position > arc.given().position ? arc.scanned() : arc.given();
    return keep(arc.given(), entry -> arc.supports(entry, frame.time, thorough))
        || fail(later.step.describe());
  }

  /** Applies the tests that read one variable, or none. */
  private boolean passTests() {
    for (Stage stage : stages) {
      int[] reads = stage.step.reads();
      if (stage.join() != null || stage.step.computes() || reads.length > 1) {
        continue;
      }
      JoinStage read =
          reads.length == 0
              ? null
              : joins.stream().filter(join -> join.position == reads[0]).findFirst().orElse(null);
      if (read == null
          && (reads.length > 0 || joins.isEmpty() || joins.get(0).position > stage.position)) {
        continue;
      }
      Trial trial = new Trial(stage);
      List<BiPredicate<Entry, Entry>> test = List.of((entry, same) -> trial.passes(0, entry));
      Entry any = joins.get(0).domain.get(0);
      if (read == null
          ? !mayHold(test, any, any)
          : !keep(read, entry -> mayHold(test, entry, entry))) {
        return fail(stage.step.describe());
      }
    }
    return true;
  }

  private boolean haveEnoughValues() {
    for (AllDifferent clique : AllDifferent.among(joins)) {
      if (!clique.isPossible()) {
        return fail(clique.describe());
      }
    }
    return true;
  }

  private boolean keep(JoinStage join, Predicate<Entry> test) {
    Domain kept =
        join.domain.filter(
            entry -> {
              environment.pauseIfAsked();
              return test.test(entry);
            });
    join.domain = kept.size() < join.domain.size() ? kept : join.domain;
    return kept.size() > 0;
  }

  private boolean fail(String cause) {
    emptiedBy = cause;
    return false;
  }

  /** Returns what left the last pass without a match. */
  @Nullable String emptiedBy() {
    return emptiedBy;
  }
}
