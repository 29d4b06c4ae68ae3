package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.expression.Decompiler;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Parser;
import dev.corgi.kie.internal.line.expression.Scope;
import dev.corgi.kie.internal.line.keys.Clause;
import dev.corgi.kie.internal.line.keys.Failure;
import dev.corgi.kie.internal.seam.Fields;
import java.util.Arrays;
import java.util.function.Predicate;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.EvalCondition;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.accessor.EvalExpression;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.jspecify.annotations.Nullable;

/** Reads Drools' constraints and evals, for their keys. */
final class Clauses {
  private Clauses() {}

  /**
   * Reads a constraint from its text. The executable model's index is no substitute for that: in
   * {@code amount < (int) $p.value} it keeps the cast that the lambda loses.
   */
  static Clause of(BetaNode node, BetaConstraint<?> constraint) {
    Class<?> factClass = Nodes.factClass(node);
    int position = node.getPathIndex();
    Declaration[] declarations = Checks.declarations(constraint);
    String text = Checks.text(constraint);
    Expression test =
        factClass != null && Checks.readsAsWritten(node, constraint)
            ? Parser.parse(
                text, new Scope(factClass, declarations, position, importsOf(node, constraint)))
            : null;
    Clause.Dialect dialect =
        constraint instanceof IndexableConstraint indexable && indexable.isUnification()
            ? Clause.Dialect.UNIFICATION
            : Checks.isMvel(constraint) ? Clause.Dialect.MVEL : Clause.Dialect.MODEL;
    return new Clause(
        text,
        isWhole(test, declarations, position) ? test : null,
        position,
        dialect,
        new Failure(
            thrown ->
                Checks.isLambda(constraint)
                    ? ModelConstraints.about(constraint, thrown)
                    : aboutMvel(constraint, thrown)));
  }

  private static Predicate<Class<?>> importsOf(LeftTupleNode node, Object condition) {
    return type ->
        Checks.isFromModel(condition)
            ? Imports.isUsedBy(ModelConstraints.lambdaOf(condition), type)
            : Imports.isUnrivalled(node, type);
  }

  /** Tells whether a text reads just the facts that its compiled form does. */
  private static boolean isWhole(
      @Nullable Expression test, Declaration[] declarations, int position) {
    return test != null
        && Arrays.stream(Nodes.positions(declarations, position))
            .allMatch(read -> test.reads(other -> other == read));
  }

  private static RuntimeException aboutMvel(Object constraint, RuntimeException thrown) {
    try {
      Object context = requireNonNull(Fields.find(constraint, "evaluationContext"));
      return Class.forName(
              "org.drools.mvel.ConstraintEvaluationException",
              false,
              constraint.getClass().getClassLoader())
          .asSubclass(RuntimeException.class)
          .getConstructor(String.class, context.getClass(), Throwable.class)
          .newInstance(constraint.toString(), context, thrown);
    } catch (ReflectiveOperationException e) {
      // A vendor's build may lack the class.
      return thrown;
    }
  }

  /** Reads an eval as a condition of the pattern just before it. */
  static Clause of(EvalConditionNode node, String label) {
    EvalCondition eval = node.getCondition();
    EvalExpression code = eval.getEvalExpression();
    Declaration[] declarations = eval.getRequiredDeclarations();
    int position = node.getPathIndex() - 1;
    String text =
        Checks.isFromModel(code)
            ? ModelConstraints.textOfEval(code)
            : code.getClass().getSimpleName().equals("MVELEvalExpression") ? code.toString() : null;
    Expression test;
    if (Arrays.stream(declarations)
        .anyMatch(one -> !one.isGlobal() && !Checks.isSettled(node, one))) {
      test = null;
    } else if (text != null) {
      test = Parser.parse(text, new Scope(null, declarations, position, importsOf(node, code)));
    } else {
      test = Decompiler.decompile(code, declarations, position);
    }
    return new Clause(
        text == null || text.isEmpty() ? label : "eval(" + text.strip() + ")",
        test,
        position,
        Clause.Dialect.EVAL,
        new Failure(RuntimeException::new));
  }
}
