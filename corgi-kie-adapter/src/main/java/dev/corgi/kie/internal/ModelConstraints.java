package dev.corgi.kie.internal;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.store.Entry;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.constraint.Constraint;
import org.drools.model.functions.Predicate2;
import org.drools.modelcompiler.constraints.CombinedConstraint;
import org.drools.modelcompiler.constraints.ConstraintEvaluationException;
import org.drools.modelcompiler.constraints.ConstraintEvaluator;
import org.drools.modelcompiler.constraints.LambdaConstraint;
import org.jspecify.annotations.Nullable;

/** What the executable model's constraints do not tell. Loaded only if the application has it. */
final class ModelConstraints {
  private static final VarHandle DECLARATIONS =
      Fields.handle(ConstraintEvaluator.class, "declarations");
  private static final VarHandle PARTS = Fields.handle(CombinedConstraint.class, "constraints");

  private ModelConstraints() {}

  static String text(Constraint constraint) {
    String text = ((LambdaConstraint) constraint).getPredicateInformation().getStringConstraint();
    return text.isEmpty() ? "a constraint written in Java" : text;
  }

  /**
   * Returns the declarations that a constraint reads. When an {@code or} moves a pattern,
   * ConstraintEvaluator replaces the declarations that it uses, but not those that it reports.
   */
  static Stream<Declaration> declarations(Constraint constraint) {
    if (constraint instanceof CombinedConstraint) {
      return ((List<?>) PARTS.get(constraint))
          .stream().flatMap(part -> declarations((Constraint) part));
    }
    Stream<Declaration> reported = Arrays.stream(constraint.getRequiredDeclarations());
    if (!(constraint instanceof LambdaConstraint lambda)) {
      return reported;
    }
    Declaration[] used = (Declaration[]) DECLARATIONS.get(lambda.getEvaluator());
    return reported.map(
        stale ->
            Arrays.stream(used)
                .filter(d -> d.getIdentifier().equals(stale.getIdentifier()))
                .findFirst()
                .orElse(stale));
  }

  /**
   * Returns a check that calls the lambda of a constraint over two facts itself, or null for any
   * other constraint. Drools fetches both arguments from tuples at each call, which takes longer
   * than most lambdas do.
   */
  @SuppressWarnings("unchecked") // As in ConstraintEvaluator, which passes the same two arguments.
  static @Nullable Function<Object, Condition.Check> direct(Constraint constraint, int position) {
    ConstraintEvaluator evaluator = ((LambdaConstraint) constraint).getEvaluator();
    Declaration[] used = (Declaration[]) DECLARATIONS.get(evaluator);
    Declaration[] others = declarations(constraint).toArray(Declaration[]::new);
    if (evaluator.getClass() != ConstraintEvaluator.class
        || used.length != 2
        || others.length != 1
        || Nodes.positions(others, position).length != 1) {
      return null;
    }
    Predicate2<?, ?> wrapped = evaluator.getConstraint().getPredicate2();
    Predicate2<Object, Object> lambda =
        (Predicate2<Object, Object>)
            (wrapped instanceof Predicate2.Impl<?, ?> impl ? impl.getLambda() : wrapped);
    Declaration other = others[0];
    boolean ownFirst = used[0] != other;
    return host ->
        new Condition.Check() {
          private @Nullable Object earlier;
          private @Nullable RuntimeException unreadable;

          @Override
          public void focus(Entry[] row) {
            try {
              earlier =
                  other.getValue(
                      ((Host) host).session, TupleChain.handle(row[other.getTupleIndex()].value()));
              unreadable = null;
            } catch (RuntimeException e) {
              // It counts only if there is a candidate to test.
              unreadable = e;
            }
          }

          @Override
          public boolean test(Entry[] row) {
            return testWith(row, position, operand(row[position]));
          }

          @Override
          public Object operand(Entry candidate) {
            return TupleChain.handle(candidate.value()).getObject();
          }

          @Override
          public boolean testWith(Entry[] row, int own, Object fact) {
            try {
              if (unreadable != null) {
                throw unreadable;
              }
              return ownFirst ? lambda.test(fact, earlier) : lambda.test(earlier, fact);
            } catch (Exception e) {

              throw new ConstraintEvaluationException(
                  ((LambdaConstraint) constraint).getPredicateInformation(),
                  new RuntimeException(e));
            }
          }
        };
  }
}
