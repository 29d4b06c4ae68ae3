package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Predicates;
import dev.corgi.kie.internal.line.staging.Host;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.drools.base.rule.ContextEntry;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.EvalCondition;
import org.drools.base.rule.accessor.PatternExtractor;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.base.rule.constraint.Constraint;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.jspecify.annotations.Nullable;

/** Conditions that ask Drools' own compiled constraints. */
public final class Checks {
  private Checks() {}

  public static Condition of(EvalConditionNode node) {
    EvalCondition eval = node.getCondition();
    Declaration[] declarations = eval.getRequiredDeclarations();
    String text =
        Arrays.stream(declarations)
            .map(Declaration::getIdentifier)
            .collect(Collectors.joining(", ", "eval(", ")"));
    TupleChain.Shape shape = TupleChain.Shape.upTo(node);
    return new Condition(
        text,
        Nodes.positions(declarations, node.getPathIndex()),
        host -> {
          TupleChain chain = new TupleChain(shape);
          Object context = eval.createContext();
          ReteEvaluator session = ((Host) host).session;
          return (prefix, same) -> eval.isAllowed(chain.whole(prefix), session, context);
        },
        null);
  }

  static Function<Object, Condition.Check> of(BetaNode node, BetaConstraint<?> constraint) {
    Condition.Check direct =
        isLambda(constraint) ? ModelConstraints.direct(constraint, node.getPathIndex()) : null;
    if (direct != null) {
      return host -> direct;
    }
    TupleChain.Shape shape = TupleChain.Shape.upTo(node);
    return host -> new ConstraintCheck(shape, constraint, ((Host) host).session);
  }

  static String text(BetaConstraint<?> constraint) {
    return isLambda(constraint) ? ModelConstraints.text(constraint) : constraint.toString();
  }

  static boolean isLambda(BetaConstraint<?> constraint) {
    return constraint
        .getClass()
        .getName()
        .equals("org.drools.modelcompiler.constraints.LambdaConstraint");
  }

  /** Tells whether a part of a rule is the executable model's, without loading any of that. */
  static boolean isFromModel(Object part) {
    return part.getClass().getName().startsWith("org.drools.modelcompiler.");
  }

  /** Returns how many arguments a BindingEvaluator of the executable model reads. */
  public static int arityOf(Object bindingEvaluator) {
    return ModelConstraints.arityOf(bindingEvaluator);
  }

  /** Tells whether a declaration stands for a fact itself. */
  static boolean isWholeFact(Declaration declaration) {
    return declaration.isPatternDeclaration()
        && declaration.getExtractor() instanceof PatternExtractor;
  }

  /** Returns the declarations that a constraint reads. */
  public static Declaration[] declarations(Constraint constraint) {
    return isFromModel(constraint)
        ? ModelConstraints.declarations(constraint).toArray(Declaration[]::new)
        : constraint.getRequiredDeclarations();
  }

  private static final class ConstraintCheck implements Condition.Check {
    private final TupleChain.Shape shape;
    private final ReteEvaluator session;
    private final BetaConstraint<?> constraint;
    private @Nullable TupleChain chain;
    private @Nullable ContextEntry context;

    ConstraintCheck(TupleChain.Shape shape, BetaConstraint<?> constraint, ReteEvaluator session) {
      this.shape = shape;
      this.session = session;
      this.constraint = constraint;
    }

    @Override
    public boolean test(Row prefix, Row fact) {
      if (chain == null || context == null) {
        chain = new TupleChain(shape);
        context = Predicates.newContext(constraint);
      }
      context.updateFromTuple(session, chain.whole(prefix));
      return Predicates.allows(constraint, context, TupleChain.handle(fact.value()));
    }
  }
}
