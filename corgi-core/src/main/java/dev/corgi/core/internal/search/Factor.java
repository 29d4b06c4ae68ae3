package dev.corgi.core.internal.search;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.TruthTable;
import dev.corgi.core.internal.relation.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One condition of a search, apart from the order in which its facts are bound.
 *
 * @param scope the positions that it reads, ascending
 * @param term the same as a relation of keys, whose own side is the last position; or null
 * @param byKeys whether, of facts that have not changed, it asks no more than the term
 * @param test takes the entries by position
 */
record Factor(int[] scope, @Nullable Term term, boolean byKeys, Predicate<Entry[]> test) {
  /** Lists the conditions of a join, of which the positions below a bound are the frame's. */
  static List<Factor> ofJoin(JoinStage join, int bound) {
    Variable variable = join.variable;
    int own = join.position;
    List<Factor> factors = new ArrayList<>();
    IntStream.Builder asked = IntStream.builder();
    for (Term term : variable.terms()) {
      int other = term.position();
      if (other == Term.PROBED) {
        asked.add(term.condition());
      } else {
        factors.add(
            new Factor(
                new int[] {other, own},
                term,
                true,
                at -> holdsThenAndNow(variable, term, at[own], at[other], join.frame.time)));
      }
    }
    for (TruthTable truths : variable.truthTables()) {
      int other = truths.position();
      factors.add(
          new Factor(new int[] {other, own}, null, false, at -> truths.holds(at[own], at[other])));
    }
    IntStream.concat(asked.build(), Arrays.stream(variable.opaque()))
        .forEach(
            condition -> {
              int[] reads = variable.condition(condition).reads();
              int[] free = free(reads, bound);
              factors.add(
                  new Factor(
                      with(reads, own),
                      null,
                      false,
                      at ->
                          variable.ask(
                              condition,
                              Trial.prefix(join.frame, bound, pick(at, free)),
                              at[own])));
            });
    return factors;
  }

  /** Returns the condition of a stage that binds nothing. */
  static Factor ofTest(Stage stage, int bound) {
    Trial trial = new Trial(stage);
    int[] free = free(stage.step.reads(), bound);
    return new Factor(stage.step.reads(), null, false, at -> trial.passes(bound, pick(at, free)));
  }

  private static boolean holdsThenAndNow(
      Variable variable, Term term, Entry own, Entry other, long time) {
    Entry ownNow = own.latest();
    Entry otherNow = other.latest();
    return ownNow != null
        && otherNow != null
        && variable.holds(term, own, other)
        && (Math.max(ownNow.announced(), otherNow.announced()) <= time
            || variable.holds(term, ownNow, otherNow));
  }

  static int[] with(int[] positions, int last) {
    return IntStream.concat(Arrays.stream(positions), IntStream.of(last)).toArray();
  }

  static int[] free(int[] positions, int bound) {
    return Arrays.stream(positions).filter(position -> position >= bound).toArray();
  }

  private static Entry[] pick(Entry[] at, int[] positions) {
    Entry[] picked = new Entry[positions.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = at[positions[i]];
    }
    return picked;
  }
}
