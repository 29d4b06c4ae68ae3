package dev.corgi.kie.internal;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.store.Entry;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.drools.base.rule.ContextEntry;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.EvalCondition;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.base.rule.constraint.Constraint;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.TupleImpl;

/** Conditions that ask Drools' own compiled constraints. */
final class Checks {
  private Checks() {}

  static Condition of(EvalConditionNode node) {
    EvalCondition eval = node.getCondition();
    Declaration[] declarations = eval.getRequiredDeclarations();
    String text =
        Arrays.stream(declarations)
            .map(Declaration::getIdentifier)
            .collect(Collectors.joining(", ", "eval(", ")"));
    LeftTupleNode[] path = Nodes.pathTo(node);
    return new Condition(
        text,
        Nodes.positions(declarations, node.getPathIndex()),
        host -> {
          TupleChain chain = new TupleChain(path);
          Object context = eval.createContext();
          ReteEvaluator session = ((Host) host).session;
          return row -> eval.isAllowed(chain.whole(row), session, context);
        });
  }

  /** Returns the condition that some constraints of a node all hold, asked in their order. */
  static Condition of(
      BetaNode node, List<BetaConstraint<?>> constraints, String text, int[] reads) {
    LeftTupleNode[] path = Nodes.pathTo(node);
    Function<Object, Condition.Check> direct =
        constraints.size() == 1 && isFromModel(constraints.get(0))
            ? ModelConstraints.direct(constraints.get(0), node.getPathIndex())
            : null;
    return new Condition(
        text,
        reads,
        direct != null
            ? direct
            : host -> new ConstraintCheck(path, constraints, ((Host) host).session));
  }

  static String text(BetaConstraint<?> constraint) {
    return isFromModel(constraint) ? ModelConstraints.text(constraint) : constraint.toString();
  }

  static boolean isFromModel(BetaConstraint<?> constraint) {
    return constraint
        .getClass()
        .getName()
        .equals("org.drools.modelcompiler.constraints.LambdaConstraint");
  }

  /** Returns the declarations that a constraint reads. */
  static Declaration[] declarations(Constraint constraint) {
    return constraint.getClass().getName().startsWith("org.drools.modelcompiler.")
        ? ModelConstraints.declarations(constraint).toArray(Declaration[]::new)
        : constraint.getRequiredDeclarations();
  }

  private static final class ConstraintCheck implements Condition.Check {
    private final TupleChain chain;
    private final ReteEvaluator session;
    private final int position;
    private final BetaConstraint<ContextEntry>[] constraints;
    private final ContextEntry[] contexts;
    private final BetaConstraint<ContextEntry> first;
    private final ContextEntry firstContext;

    @SuppressWarnings("unchecked") // As in DefaultBetaConstraints, every context is a ContextEntry.
    ConstraintCheck(LeftTupleNode[] path, List<BetaConstraint<?>> all, ReteEvaluator session) {
      this.session = session;
      chain = new TupleChain(path);
      position = path.length - 1;
      constraints = (BetaConstraint<ContextEntry>[]) all.toArray(new BetaConstraint<?>[0]);
      contexts = new ContextEntry[constraints.length];
      for (int i = 0; i < contexts.length; i++) {
        contexts[i] = constraints[i].createContext();
      }
      first = constraints[0];
      firstContext = contexts[0];
    }

    @Override
    public void focus(Entry[] row) {
      TupleImpl prefix = chain.whole(row);
      for (ContextEntry context : contexts) {
        context.updateFromTuple(session, prefix);
      }
    }

    @Override
    public boolean test(Entry[] row) {
      return testWith(row, position, operand(row[position]));
    }

    @Override
    public Object operand(Entry candidate) {
      return candidate.value();
    }

    @Override
    public boolean testWith(Entry[] row, int own, Object operand) {
      InternalFactHandle handle = TupleChain.handle(operand);
      // The first stands apart, so that the JIT sees no inner loop where there is only one.
      if (!first.isAllowedCachedLeft(firstContext, handle)) {
        return false;
      }
      for (int i = 1; i < constraints.length; i++) {
        if (!constraints[i].isAllowedCachedLeft(contexts[i], handle)) {
          return false;
        }
      }
      return true;
    }
  }
}
