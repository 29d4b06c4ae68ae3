package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.reflect.Constructor;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.core.reteoo.BetaNode;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link Formula} of an MVELConstraint once all KieSessions together have asked it often.
 * Thread-safe: a race loses counts, or makes two.
 */
final class Shortcut {
  /** What the first runner is given, which only makes the others. */
  private static final Condition.Check IDLE = (prefix, fact) -> false;

  private final BetaNode node;
  private final BetaConstraint<?> constraint;
  private final Layout layout;
  private long tests;
  private int madeAfter;
  private volatile boolean decided;
  private Formula.@Nullable Runner runner;

  Shortcut(BetaNode node, BetaConstraint<?> constraint, Layout layout) {
    this.node = node;
    this.layout = layout;
    this.constraint = constraint;
    decided = !Checks.isMvel(constraint);
  }

  /**
   * Returns a check for one KieSession.
   *
   * @param enough after how many tests the formula takes over from Drools
   */
  Condition.Check beside(Condition.Check drools, int enough) {
    return decided ? best(drools, enough) : new Check(drools, enough);
  }

  private Condition.Check best(Condition.Check drools, int enough) {
    if (runner == null || madeAfter < enough) {
      return drools;
    }
    Condition.Check bound = runner.beside(drools);
    return ((IndexableConstraint) constraint).isUnification()
        ? new Unifying(constraint.getRequiredDeclarations()[0], layout, bound)
        : bound;
  }

  private final class Check implements Condition.Check {
    private final int enough;
    private boolean counts = true;
    private Condition.Check own;

    Check(Condition.Check drools, int enough) {
      this.enough = enough;
      own = drools;
    }

    @Override
    public boolean test(Row prefix, Row fact) {
      if (counts) {
        count(1);
      }
      return own.test(prefix, fact);
    }

    @Override
    public long sift(Row one, boolean ofPrefixes, Row first, long asked) {
      if (counts) {
        count(first.countUpTo(Long.SIZE));
      }
      return own.sift(one, ofPrefixes, first, asked);
    }

    private void count(int more) {
      if (!decided) {
        tests += more;
        if (tests < enough) {
          return;
        }
        runner = make();
        madeAfter = enough;
        decided = true;
      }
      own = best(own, enough);
      counts = false;
    }
  }

  private Formula.@Nullable Runner make() {
    Class<?> factClass = Nodes.factClass(node);
    try {
      Object context = Fields.find(constraint, "evaluationContext");
      if (factClass == null || context == null || !Checks.readsAsWritten(node, constraint)) {
        return null;
      }
      Constructor<?> failure =
          Class.forName(
                  "org.drools.mvel.ConstraintEvaluationException",
                  false,
                  constraint.getClass().getClassLoader())
              .getConstructor(String.class, context.getClass(), Throwable.class);
      String text = Checks.text(constraint);
      Formula formula =
          FormulaParser.parse(
              text,
              factClass,
              Checks.declarations(constraint),
              layout,
              cause -> {
                try {
                  return (RuntimeException) failure.newInstance(text, context, cause);
                } catch (ReflectiveOperationException e) {
                  return new IllegalStateException(text, cause);
                }
              });
      return formula == null
          ? null
          : (Formula.Runner) Copies.of(FormulaRunner.class, formula, IDLE);
    } catch (ReflectiveOperationException | IllegalStateException e) {
      // A vendor's build lacks the exception, or a module does not export the fact's class.
      return null;
    }
  }
}
