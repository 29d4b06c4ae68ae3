package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.kie.internal.line.drools.Nodes;
import java.util.regex.Pattern;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.base.util.index.ConstraintTypeOperator;
import org.drools.core.reteoo.BetaNode;
import org.jspecify.annotations.Nullable;

/** A constraint of the form {@code own operator other}, where only the first reads its own fact. */
record Comparison(PropertyOperand own, Operator operator, PropertyOperand other) {
  private static final String SIDE =
      "\\s*([\\p{L}_$][\\p{L}\\p{N}_$]*(?:\\s*\\.\\s*[\\p{L}_$][\\p{L}\\p{N}_$]*(?:\\(\\s*\\))?)*+(?:\\(\\s*\\))?)\\s*(?:([+-])\\s*(0|[1-9]\\d{0,8})\\s*)?";
  private static final Pattern SIMPLE = Pattern.compile(SIDE + "(==|!=|<=|>=|<|>)" + SIDE);

  /**
   * Reads a constraint whose text is a plain comparison, or returns null. The executable model's
   * index is no substitute for the text: in {@code amount < (int) $p.value} it keeps the cast that
   * the lambda loses, and a negated one disagrees with its lambda about null.
   */
  static @Nullable Comparison of(BetaNode node, BetaConstraint<?> constraint) {
    if (!Checks.readsAsWritten(node, constraint)) {
      return null;
    }
    java.util.regex.Matcher parts = SIMPLE.matcher(Checks.text(constraint));
    Class<?> factClass = Nodes.factClass(node);
    if (factClass == null || !parts.matches()) {
      return null;
    }
    Declaration[] declarations = Checks.declarations(constraint);
    int position = node.getPathIndex();
    PropertyOperand left =
        PropertyOperand.resolve(
            parts.group(1), offset(parts, 2), factClass, declarations, position);
    PropertyOperand right =
        PropertyOperand.resolve(
            parts.group(5), offset(parts, 6), factClass, declarations, position);
    if (left == null
        || right == null
        || (left.position() == position) == (right.position() == position)
        || Nodes.positions(declarations, position).length != 1) {
      return null;
    }
    Operator operator =
        requireNonNull(operatorOf(ConstraintTypeOperator.decode(parts.group(4), false)));
    return left.position() == position
        ? new Comparison(left, operator, right)
        : new Comparison(right, operator.mirrored(), left);
  }

  private static int offset(java.util.regex.Matcher parts, int signGroup) {
    return parts.group(signGroup) == null
        ? 0
        : Integer.parseInt(parts.group(signGroup) + parts.group(signGroup + 1));
  }

  static @Nullable Operator operatorOf(ConstraintTypeOperator type) {
    return switch (type) {
      case EQUAL -> Operator.EQUAL;
      case NOT_EQUAL -> Operator.NOT_EQUAL;
      case LESS_THAN -> Operator.LESS;
      case LESS_OR_EQUAL -> Operator.LESS_OR_EQUAL;
      case GREATER_THAN -> Operator.GREATER;
      case GREATER_OR_EQUAL -> Operator.GREATER_OR_EQUAL;
      default -> null;
    };
  }
}
