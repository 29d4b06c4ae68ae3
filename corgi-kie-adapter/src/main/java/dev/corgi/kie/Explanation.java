package dev.corgi.kie;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How CORGI sees a rule.
 *
 * @param status where it runs
 * @param branches one relation graph per branch of a top-level {@code or}; none if the rule uses
 *     something that CORGI has no graph for
 * @param memoryWarnings what can make it take more than quadratic memory, in a sentence each
 * @param unindexedJoins the joins for which Phreak has no index, in written order
 */
public record Explanation(
    RuleStatus status,
    List<Branch> branches,
    List<String> memoryWarnings,
    List<UnindexedJoin> unindexedJoins) {

  /**
   * A join at which Phreak tries every fact of a pattern with every partial match before it.
   *
   * @param types the classes of the patterns up to this one, which is the last
   * @param facts how many facts pass each one's own constraints; empty without a KieSession
   * @param crossProduct whether no constraint joins it, so that Phreak also keeps every pair
   */
  public record UnindexedJoin(List<Class<?>> types, List<Integer> facts, boolean crossProduct) {}

  /** Creates an explanation of a rule whose joins all have an index. */
  public Explanation(RuleStatus status, List<Branch> branches, List<String> memoryWarnings) {
    this(status, branches, memoryWarnings, List.of());
  }

  /** Creates an explanation without warnings. */
  public Explanation(RuleStatus status, List<Branch> branches) {
    this(status, branches, List.of());
  }

  /**
   * One relation graph.
   *
   * @param variables its patterns and groups, in written order
   * @param relations the conditions between them
   * @param bound what finding the first match can cost, in words
   * @param hints rewrites that would let an index do the work
   * @param emptiedBy the condition that leaves no match; empty if there is one, or without facts
   */
  public record Branch(
      List<Variable> variables,
      List<Relation> relations,
      String bound,
      List<String> hints,
      Optional<String> emptiedBy) {}

  /**
   * A pattern, or a group such as a {@code not} or an {@code accumulate}.
   *
   * @param name its binding, or {@code #n} for the n-th if it has none
   * @param description its type, or what kind of group it is
   * @param facts how many facts pass its own constraints; empty for a group, or without facts
   * @param candidates how many of those the relations leave
   */
  public record Variable(
      String name, String description, OptionalInt facts, OptionalInt candidates) {}

  /**
   * A condition between variables.
   *
   * @param variables the names of those that it reads, in written order
   * @param condition its text
   * @param structure what serves it, in words
   */
  public record Relation(List<String> variables, String condition, String structure) {}
}
