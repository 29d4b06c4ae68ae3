package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.Partial;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Predicates;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.drools.base.rule.ContextEntry;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.EvalCondition;
import org.drools.base.rule.accessor.PatternExtractor;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.base.rule.constraint.Constraint;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.LeftTuple;
import org.jspecify.annotations.Nullable;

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

  static Function<Object, Condition.Check> of(
      BetaNode node, BetaConstraint<?> constraint, RuleBaseConfiguration config) {
    Condition.Check direct =
        isFromModel(constraint) ? ModelConstraints.direct(constraint, node.getPathIndex()) : null;
    if (direct != null) {
      return host -> direct;
    }
    TupleChain.Shape shape = TupleChain.Shape.upTo(node);
    BooleanSupplier borrows = borrows(constraint, config);
    return host -> new ConstraintCheck(shape, constraint, borrows, ((Host) host).session);
  }

  /**
   * Tells when a constraint keeps nothing of a tuple but the tuple itself, in its context.
   * MVELConstraint hands one to another thread, once, when it has itself compiled.
   */
  private static BooleanSupplier borrows(
      BetaConstraint<?> constraint, RuleBaseConfiguration config) {
    if (!constraint.getClass().getName().equals("org.drools.mvel.MVELConstraint")) {
      boolean lambda = isLambda(constraint);
      return () -> lambda;
    } else if (config.getJittingThreshold() <= 0) {
      return () -> true;
    }
    VarHandle jitted = JITTED.get(constraint.getClass());
    return () -> (boolean) jitted.get(constraint);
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
    private static final int LONG_SCAN = 32;

    private final TupleChain.Shape shape;
    private final ReteEvaluator session;
    private final BetaConstraint<?> constraint;
    private @Nullable TupleChain chain;
    private @Nullable ContextEntry context;
    private final BooleanSupplier borrows;

    /** The prefix that the context has been lent. */
    private @Nullable Row shown;

    /** The last fact, and how many prefixes in a row it has met. */
    private @Nullable Row visitor;

    private int visits;

    ConstraintCheck(
        TupleChain.Shape shape,
        BetaConstraint<?> constraint,
        BooleanSupplier borrows,
        ReteEvaluator session) {
      this.borrows = borrows;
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
      if (shown == null && !borrows.getAsBoolean()) {
        context.updateFromTuple(session, chain.whole(prefix));
      } else if (shown != prefix) {
        context.updateFromTuple(session, tupleOf(prefix, fact, chain));
        shown = prefix;
      }
      return Predicates.allows(constraint, context, TupleChain.handle(fact.value()));
    }

    @Override
    public long sift(Row one, boolean ofPrefixes, Row first, long asked) {
      if (context == null || shown == null) {
        return Condition.Check.super.sift(one, ofPrefixes, first, asked);
      }
      return ofPrefixes
          ? siftPrefixes(one, first, asked, context)
          : siftFacts(one, first, asked, context);
    }

    private long siftFacts(Row prefix, Row first, long asked, ContextEntry own) {
      if (shown != prefix) {
        own.updateFromTuple(session, tupleOf(prefix, first, requireNonNull(chain)));
        shown = prefix;
      }
      long passed = 0;
      long bit = 1;
      for (Row fact = first; fact != null && bit != 0; fact = fact.next(), bit <<= 1) {
        if ((asked & bit) != 0
            && Predicates.allows(constraint, own, TupleChain.handle(fact.value()))) {
          passed |= bit;
        }
      }
      return passed;
    }

    private long siftPrefixes(Row fact, Row first, long asked, ContextEntry own) {
      TupleChain tuples = requireNonNull(chain);
      own.updateFromFactHandle(session, TupleChain.handle(fact.value()));
      shown = fact;
      long passed = 0;
      long bit = 1;
      for (Row prefix = first; prefix != null && bit != 0; prefix = prefix.next(), bit <<= 1) {
        if ((asked & bit) != 0
            && Predicates.allows(constraint, tupleOf(prefix, fact, tuples), own)) {
          passed |= bit;
        }
      }
      return passed;
    }

    /**
     * Prefixes that each fact meets one after another keep their tuples. A shorter row may be shown
     * to several patterns, each of which needs a tuple of its own length.
     */
    private LeftTuple tupleOf(Row prefix, Row fact, TupleChain tuples) {
      if (prefix instanceof Partial stored && shape.isWhole(prefix)) {
        if (stored.view() instanceof LeftTuple kept) {
          return kept;
        } else if (fact != visitor) {
          visitor = fact;
          visits = 0;
        } else if (++visits > LONG_SCAN) {
          stored.setView(tuples.whole(prefix));
          return tuples.whole(prefix);
        }
      }
      return tuples.lend(prefix);
    }
  }
}
