package dev.corgi.kie.internal.line.keys;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.kie.internal.line.expression.Arithmetic;
import dev.corgi.kie.internal.line.expression.Encoding;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Expression.Constant;
import dev.corgi.kie.internal.line.expression.Invocation;
import dev.corgi.kie.internal.line.expression.Property;
import dev.corgi.kie.internal.line.expression.Unsupported;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Brings a test into the form of alternatives of comparisons, each of one side with the other. */
final class NormalForm {
  /** The methods of the JDK's values that compare, with the operator that each stands for. */
  private static final Map<String, Operator> ORDERS =
      Map.of(
          "isBefore",
          Operator.LESS,
          "before",
          Operator.LESS,
          "isAfter",
          Operator.GREATER,
          "after",
          Operator.GREATER,
          "isEqual",
          Operator.EQUAL);

  /** Methods of strings and of Math that throw for no arguments but null. */
  private static final Set<String> TOTAL =
      Set.of("startsWith", "endsWith", "contains", "abs", "min", "max");

  private final Clause clause;
  private final Relations relations;

  private record Term(Expression value, boolean subtracted) {}

  NormalForm(Clause clause, Guards guards) {
    this.clause = clause;
    relations = new Relations(clause, guards);
  }

  /** Throws {@link Unsupported} if it cannot tell for which values the test throws nothing. */
  Form of(Expression test) {
    return of(test, false);
  }

  private Form of(Expression test, boolean negated) {
    Unsupported.unless(test.type() == Boolean.class);
    if (test instanceof Constant constant) {
      return constant.equals(Constant.TRUE) != negated ? Form.TRUE : Form.FALSE;
    } else if (test instanceof Expression.Negation negation) {
      return of(negation.test(), !negated);
    } else if (test instanceof Expression.Connective connective) {
      boolean either = connective.either() != negated;
      return connective.parts().stream()
          .map(part -> of(part, negated))
          .reduce(either ? Form::or : Form::and)
          .orElseThrow(Unsupported::new);
    } else if (test instanceof Expression.Comparison one) {
      return compare(one.left(), one.operator(), one.right(), negated);
    } else if (test instanceof Expression.Membership one) {
      Form form = relations.member(one.element(), one.collection());
      return negated ? Form.ANYTHING : form;
    }
    return test instanceof Invocation call && comparesTwo(call)
        ? of(call, negated)
        : isTrue(test, negated);
  }

  private Form isTrue(Expression test, boolean negated) {
    return clause.readsBoth(test)
        ? guard(test)
        : relations.compare(test, Operator.EQUAL, new Constant(!negated), true);
  }

  private static boolean comparesTwo(Invocation call) {
    return call.parts().size() == 2
        && (call.name().equals("equals")
            || (isOfJdk(call)
                && (call.name().equals("equalsIgnoreCase") || ORDERS.containsKey(call.name()))));
  }

  private static boolean isOfJdk(Invocation call) {
    return call.method().getDeclaringClass().getName().startsWith("java.")
            && !call.method().getDeclaringClass().isInterface()
        || call.method().getDeclaringClass().getName().startsWith("java.time.");
  }

  private Form of(Invocation call, boolean negated) {
    Expression left = call.parts().get(0);
    Expression right = call.parts().get(1);
    Operator order = ORDERS.get(call.name());
    if (order != null) {
      return relations.compareByCall(left, negated ? opposite(order) : order, right);
    }
    Encoding encoding = call.name().equals("equals") ? Encoding.EQUALS : Encoding.IGNORING_CASE;
    return relations.equal(
        left, negated ? Operator.NOT_EQUAL : Operator.EQUAL, right, encoding, !call.isStatic());
  }

  private static Operator opposite(Operator operator) {
    return Arrays.stream(Operator.values())
        .filter(
            other ->
                IntStream.of(-1, 0, 1)
                    .allMatch(outcome -> other.accepts(outcome) != operator.accepts(outcome)))
        .findFirst()
        .orElseThrow();
  }

  private Form compare(Expression left, Operator written, Expression right, boolean negated) {
    Operator operator = negated ? opposite(written) : written;
    if (left instanceof Constant && !(right instanceof Constant)) {
      // Drools builds a constraint that begins with a literal in another way.
      Unsupported.unless(clause.dialect() == Clause.Dialect.EVAL);
      return compare(right, written.mirrored(), left, negated);
    } else if (right.type() == Void.class) {
      return relations.isNull(left, operator);
    } else if (right instanceof Constant
        && left.type() == Boolean.class
        && right.type() == Boolean.class
        && !(left instanceof Property)
        && !operator.isOrder()) {
      return of(left, right.equals(Constant.TRUE) != (operator == Operator.EQUAL));
    } else if (left instanceof Invocation call
        && call.name().equals("compareTo")
        && isOfJdk(call)
        && right.equals(new Constant(0))) {
      return clause.readsBoth(call.parts().get(0))
          ? rearrange(call.parts().get(0), operator, call.parts().get(1))
          : relations.compareByCall(call.parts().get(0), operator, call.parts().get(1));
    } else if (clause.readsBoth(left) || clause.readsBoth(right)) {
      return rearrange(left, operator, right);
    }
    // Null is in no order, so it passes the negation of one.
    return relations.compare(left, operator, right, negated && operator.isOrder());
  }

  /** Moves the terms of {@code cents - $a.cents < 4} to their own sides. */
  private Form rearrange(Expression left, Operator operator, Expression right) {
    Unsupported.unless(
        Number.class.isAssignableFrom(left.type()) && Number.class.isAssignableFrom(right.type()));
    Expression signed = Differences.withinAbs(left);
    if (signed != null && operator.isOrder()) {
      Form above = rearrange(signed, operator, right);
      Form below = rearrange(Arithmetic.of(new Constant(0), '-', signed), operator, right);
      return operator.accepts(-1) ? above.and(below) : above.or(below);
    }
    List<Term> terms = new ArrayList<>();
    if (!collect(left, false, terms) || !collect(right, true, terms)) {
      return guard(left).and(guard(right));
    }
    // No step of the original overflows while each term is within its share of the narrowest type.
    long limit = Math.min(narrowest(left), narrowest(right)) / terms.size();
    boolean flips =
        terms.stream()
            .filter(term -> clause.readsOwn(term.value))
            .findFirst()
            .orElseThrow(Unsupported::new)
            .subtracted;
    Expression own = null;
    Expression other = null;
    for (Term term : terms) {
      Expression value =
          Encoding.isWhole(term.value.type())
              ? new Expression.Bounded(term.value, limit)
              : term.value;
      if (clause.readsOwn(value)) {
        own = plus(own, value, term.subtracted != flips);
      } else {
        other = plus(other, value, term.subtracted == flips);
      }
    }
    return relations.compare(
        requireNonNull(own), flips ? operator.mirrored() : operator, requireNonNull(other), true);
  }

  private static Expression plus(@Nullable Expression sum, Expression term, boolean subtracted) {
    return sum == null && !subtracted
        ? term
        : Arithmetic.of(sum == null ? new Constant(0) : sum, subtracted ? '-' : '+', term);
  }

  private long narrowest(Expression expression) {
    if (!(expression instanceof Arithmetic step) || !clause.readsBoth(step)) {
      return Arithmetic.LONG_LIMIT;
    }
    return Math.min(
        step.type() == Integer.class ? Integer.MAX_VALUE : Arithmetic.LONG_LIMIT,
        Math.min(narrowest(step.left()), narrowest(step.right())));
  }

  private boolean collect(Expression expression, boolean subtracted, List<Term> terms) {
    if (!clause.readsBoth(expression)) {
      return terms.add(new Term(expression, subtracted));
    }
    return Differences.asArithmetic(expression) instanceof Arithmetic step
        && (step.operator() == '+' || step.operator() == '-')
        && !step.mayBeTruncated()
        && collect(step.left(), subtracted, terms)
        && collect(step.right(), subtracted != (step.operator() == '-'), terms);
  }

  /** Takes an expression that gives an index nothing, so that later conditions still can. */
  private Form guard(Expression expression) {
    if (!clause.readsBoth(expression)) {
      relations.guard(expression);
    } else if (expression instanceof Arithmetic step) {
      Unsupported.unless(
          "+-*".indexOf(step.operator()) >= 0
              || (step.right() instanceof Constant divisor
                  && divisor.value() instanceof Number number
                  && number.doubleValue() != 0));
      step.parts().forEach(this::guard);
    } else {
      Unsupported.unless(
          expression instanceof Invocation call
              && TOTAL.contains(call.name())
              && (call.method().getDeclaringClass() == String.class
                  || call.method().getDeclaringClass() == Math.class));
      expression.parts().forEach(this::guard);
    }
    return Form.ANYTHING;
  }
}
