package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.keys.KeyFinder;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.EvalCondition;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.base.rule.constraint.Constraint;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.LeftTupleNode;

/** Conditions that ask Drools' own compiled constraints. */
public final class Checks {
  private static final ClassValue<VarHandle> JITTED =
      new ClassValue<>() {
        @Override
        protected VarHandle computeValue(Class<?> type) {
          return Fields.handle(type, "jitted");
        }
      };

  private Checks() {}

  public static Step.Filter of(EvalConditionNode node, Layout layout) {
    EvalCondition eval = node.getCondition();
    Declaration[] declarations = eval.getRequiredDeclarations();
    String text =
        Arrays.stream(declarations)
            .map(Declaration::getIdentifier)
            .collect(Collectors.joining(", ", "eval(", ")"));
    TupleChain.Shape shape = TupleChain.Shape.upTo(node);
    Condition condition =
        new Condition(
            text,
            Nodes.positions(declarations, node.getPathIndex()),
            host -> {
              TupleChain chain = new TupleChain(shape);
              Object context = eval.createContext();
              ReteEvaluator session = ((Host) host).session;
              return MovedCheck.of(
                  (prefix, same) -> eval.isAllowed(chain.whole(prefix), session, context), layout);
            });
    return new Step.Filter(
        condition,
        Constraints.once(() -> KeyFinder.keysOf(List.of(Clauses.of(node, text)), Lookup.NONE)));
  }

  static Function<Object, Condition.Check> of(
      BetaNode node, BetaConstraint<?> constraint, Layout layout, RuleBaseConfiguration config) {
    Condition.Check direct =
        isFromModel(constraint) ? ModelConstraints.direct(constraint, layout) : null;
    if (direct != null) {
      return host -> direct;
    }
    TupleChain.Shape shape = TupleChain.Shape.upTo(node);
    BooleanSupplier borrows = borrows(constraint, config);
    return host ->
        MovedCheck.of(
            new ConstraintCheck(shape, constraint, borrows, ((Host) host).session), layout);
  }

  /**
   * Tells when a constraint keeps nothing of a tuple but the tuple itself, in its context.
   * MVELConstraint hands one to another thread, once, when it has itself compiled.
   */
  private static BooleanSupplier borrows(
      BetaConstraint<?> constraint, RuleBaseConfiguration config) {
    if (!isMvel(constraint)) {
      boolean lambda = isLambda(constraint);
      return () -> lambda;
    } else if (config.getJittingThreshold() <= 0) {
      return () -> true;
    }
    VarHandle jitted = JITTED.get(constraint.getClass());
    return () -> (boolean) jitted.get(constraint);
  }

  static String text(BetaConstraint<?> constraint) {
    if (isLambda(constraint)) {
      return ModelConstraints.text(constraint);
    }
    // An operator such as after has no text.
    return isMvel(constraint)
        ? constraint.toString()
        : Arrays.stream(constraint.getRequiredDeclarations())
            .map(Declaration::getIdentifier)
            .collect(Collectors.joining(", ", "a constraint on ", ""));
  }

  /** Tells whether a constraint is compiled from its text, with the variables that it reports. */
  static boolean readsAsWritten(BetaNode node, BetaConstraint<?> constraint) {
    return isLambda(constraint)
        || (isMvel(constraint)
            && Arrays.stream(declarations(constraint)).allMatch(one -> isSettled(node, one)));
  }

  /**
   * Until it compiles a constraint, MVEL finds a fact by counting the facts of the tuple. After an
   * {@code or} that count can be another branch's, and lead to another fact than the index does.
   */
  static boolean isSettled(LeftTupleNode node, Declaration variable) {
    int index = variable.getPattern() == null ? -1 : variable.getTupleIndex();
    return index >= node.getPathIndex()
        || (index >= 0
            && variable.getObjectIndex()
                == Arrays.stream(Nodes.pathTo(node), 0, index).filter(Nodes::hasHandle).count());
  }

  static boolean isMvel(BetaConstraint<?> constraint) {
    return constraint.getClass().getName().equals("org.drools.mvel.MVELConstraint");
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

  /** Returns the declarations that a constraint reads. */
  public static Declaration[] declarations(Constraint constraint) {
    return isFromModel(constraint)
        ? ModelConstraints.declarations(constraint).toArray(Declaration[]::new)
        : constraint.getRequiredDeclarations();
  }
}
