package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Score;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * A score for matches: a sum of whole numbers, each of which one fact gives. Immutable.
 *
 * @see WorkingMemory#stream(Query, Ranking)
 */
public final class Ranking {
  private final List<Term> terms;

  private record Term(Var<?> variable, ToLongFunction<Object> number, long sign) implements Key {
    long of(Object fact) {
      long value = number.applyAsLong(fact);
      if (value > Score.LIMIT || value < -Score.LIMIT) {
        throw new ArithmeticException(
            "The term of "
                + variable
                + " is "
                + value
                + " for "
                + fact
                + ". Keep it within 2^53 of zero.");
      }
      return sign * value;
    }

    @Override
    public void read(Row row, KeyValue out) {
      out.setLong(of(requireNonNull(row.value())));
    }
  }

  private Ranking(List<Term> terms) {
    this.terms = terms;
  }

  /** Starts a score. No term may be further than 2^53 from zero. */
  public static <T> Ranking by(Var<T> variable, ToLongFunction<? super T> term) {
    return new Ranking(List.of()).plus(variable, term);
  }

  /** Returns this score with a term added. */
  public <T> Ranking plus(Var<T> variable, ToLongFunction<? super T> term) {
    return with(variable, term, 1);
  }

  /** Returns this score with a term taken away. */
  public <T> Ranking minus(Var<T> variable, ToLongFunction<? super T> term) {
    return with(variable, term, -1);
  }

  @SuppressWarnings("unchecked") // The term is given only values of its variable.
  private Ranking with(Var<?> variable, ToLongFunction<?> number, long sign) {
    if (variable.type == null) {
      throw new IllegalArgumentException(
          "Variable " + variable + " is an aggregate. Rank by variables that bind facts.");
    }
    Term term = new Term(variable, (ToLongFunction<Object>) requireNonNull(number, "term"), sign);
    return new Ranking(Stream.concat(terms.stream(), Stream.of(term)).toList());
  }

  /** Returns the score of a match. */
  public long scoreOf(Match match) {
    return terms.stream().mapToLong(term -> term.of(match.get(term.variable))).sum();
  }

  Score toScore(Map<Var<?>, Integer> positions) {
    List<Score.Term> placed = new ArrayList<>();
    for (Term term : terms) {
      Integer position = positions.get(term.variable);
      if (position == null) {
        throw new IllegalArgumentException(
            "The ranking mentions " + term.variable + ". List that in the query.");
      }
      placed.add(new Score.Term(position, host -> term));
    }
    return new Score(placed, null);
  }
}
