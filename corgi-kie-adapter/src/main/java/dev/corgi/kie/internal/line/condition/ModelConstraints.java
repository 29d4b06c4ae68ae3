package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.expression.Property;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.accessor.ReadAccessor;
import org.drools.base.rule.accessor.TupleValueExtractor;
import org.drools.base.rule.constraint.Constraint;
import org.drools.model.DynamicValueSupplier;
import org.drools.model.SingleConstraint;
import org.drools.model.functions.Function1;
import org.drools.model.functions.IntrospectableLambda;
import org.drools.model.functions.Predicate1;
import org.drools.modelcompiler.constraints.CombinedConstraint;
import org.drools.modelcompiler.constraints.ConstraintEvaluationException;
import org.drools.modelcompiler.constraints.ConstraintEvaluator;
import org.drools.modelcompiler.constraints.LambdaConstraint;
import org.drools.modelcompiler.constraints.LambdaReadAccessor;
import org.drools.modelcompiler.constraints.UnificationConstraint;
import org.jspecify.annotations.Nullable;

/** What the executable model's constraints do not tell. Loaded only if the application has it. */
final class ModelConstraints {
  private static final VarHandle DECLARATIONS =
      Fields.handle(ConstraintEvaluator.class, "declarations");
  private static final VarHandle PARTS = Fields.handle(CombinedConstraint.class, "constraints");

  private static final VarHandle OTHER_KEY =
      Fields.handle(LambdaConstraint.IndexValueExtractor1.class, "extractor");
  private static final VarHandle KEY_ARGUMENT =
      Fields.handle(LambdaConstraint.AbstractIndexValueExtractor.class, "d1");

  private static final VarHandle VARIABLE = Fields.handle(LambdaReadAccessor.class, "lambda");

  private ModelConstraints() {}

  static String text(Constraint constraint) {
    String text = ((LambdaConstraint) constraint).getPredicateInformation().getStringConstraint();
    return text.isEmpty() ? "a constraint written in Java" : text;
  }

  /** Returns the text of an eval, which is empty if it was written in Java. */
  static String textOfEval(Object eval) {
    return Fields.find(eval, "evaluator") instanceof ConstraintEvaluator evaluator
        ? evaluator.getConstraint().predicateInformation().getStringConstraint()
        : "";
  }

  /** Returns the lambda of a constraint or an eval, or null. */
  static @Nullable Object lambdaOf(Object condition) {
    if (!(Fields.find(condition, "evaluator") instanceof ConstraintEvaluator evaluator)) {
      return null;
    }
    SingleConstraint model = evaluator.getConstraint();
    Object lambda = predicateOf(model, model.getVariables().length);
    return lambda == null ? null : unwrapped(lambda);
  }

  private static @Nullable Object predicateOf(SingleConstraint model, int arguments) {
    return switch (arguments) {
      case 2 -> model.getPredicate2();
      case 3 -> model.getPredicate3();
      case 4 -> model.getPredicate4();
      default -> null;
    };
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
    if (constraint instanceof LambdaConstraint lambda) {
      return current(reported, lambda.getEvaluator());
    } else if (constraint instanceof UnificationConstraint
        && Fields.find(constraint, "evaluator") instanceof ConstraintEvaluator evaluator) {
      // It reports one parameter, whatever else it reads.
      String parameter = constraint.getRequiredDeclarations()[0].getIdentifier();
      Stream<Declaration> others =
          Arrays.stream(evaluator.getRequiredDeclarations())
              .filter(other -> !other.getIdentifier().equals(parameter));
      return Stream.concat(reported, current(others, evaluator));
    }
    return reported;
  }

  private static Stream<Declaration> current(
      Stream<Declaration> reported, ConstraintEvaluator evaluator) {
    Declaration[] used = (Declaration[]) DECLARATIONS.get(evaluator);
    return reported.map(
        stale ->
            Arrays.stream(used)
                .filter(d -> d.getIdentifier().equals(stale.getIdentifier()))
                .findFirst()
                .orElse(stale));
  }

  /** Returns what reads one side of an index without a tuple, or null if that needs one. */
  @SuppressWarnings("unchecked") // As in LambdaConstraint, which passes the same argument.
  static Lookup.@Nullable Reader reader(TupleValueExtractor extractor) {
    // The class is one that only Drools 10 has.
    boolean own = extractor.getClass().getSimpleName().equals("LambdaRightTupleValueExtractor");
    VarHandle key = own ? Fields.handle(extractor.getClass(), "extractor") : OTHER_KEY;
    if (!own && !(extractor instanceof LambdaConstraint.IndexValueExtractor1)) {
      return null;
    }
    Function1<Object, Object> function = (Function1<Object, Object>) unwrapped(key.get(extractor));
    if (own) {
      return row -> function.apply(TupleChain.handle(row.value()).getObject());
    }
    Declaration read = (Declaration) KEY_ARGUMENT.get(extractor);
    Argument argument = Argument.of(read);
    return argument == null ? null : row -> function.apply(argument.read(row));
  }

  /**
   * Returns what an accessor reads of an object. Drools takes three more calls to come to its
   * lambda.
   */
  @SuppressWarnings("unchecked") // As in LambdaReadAccessor, which passes the same argument.
  static Function1<Object, Object> getterOf(ReadAccessor accessor) {
    return accessor.getClass() == LambdaReadAccessor.class
        ? (Function1<Object, Object>) unwrapped(VARIABLE.get(accessor))
        : object -> accessor.getValue(null, object);
  }

  /**
   * Returns what reads a key through an accessor, of the fact at a position or, for -1, of the last
   * one.
   */
  static Lookup.Reader reader(ReadAccessor accessor, int position) {
    Function1<Object, Object> getter = getterOf(accessor);
    return row ->
        getter.apply(
            TupleChain.handle((position < 0 ? row : row.at(position)).value()).getObject());
  }

  /** Returns the names of the variables that a dynamic salience is passed. */
  static List<String> variables(Object salience) {
    DynamicValueSupplier<?> supplier =
        (DynamicValueSupplier<?>) requireNonNull(Fields.find(salience, "supplier"));
    return Arrays.stream(supplier.getVariables()).map(variable -> variable.getName()).toList();
  }

  private static Object unwrapped(Object function) {
    return function instanceof IntrospectableLambda wrapper && wrapper.getLambda() != wrapper
        ? unwrapped(wrapper.getLambda())
        : function;
  }

  /**
   * Returns a check that calls the lambda of a constraint itself, or null if it cannot. Drools
   * fetches each argument from a tuple, which takes longer than most lambdas do.
   */
  static Condition.@Nullable Check direct(Constraint constraint, Layout layout) {
    if (constraint.getClass() == LambdaConstraint.class) {
      LambdaConstraint lambda = (LambdaConstraint) constraint;
      return direct(
          lambda.getEvaluator(), declarations(constraint).toList(), layout, e -> about(lambda, e));
    }
    boolean unifies =
        constraint instanceof UnificationConstraint unifying && unifying.isUnification();
    ConstraintEvaluator evaluator =
        unifies ? (ConstraintEvaluator) Fields.find(constraint, "evaluator") : null;
    if (evaluator == null) {
      return null;
    }
    Declaration parameter = constraint.getRequiredDeclarations()[0];
    List<Declaration> others =
        Arrays.stream((Declaration[]) DECLARATIONS.get(evaluator))
            .filter(used -> used.getIdentifier().equals(parameter.getIdentifier()))
            .toList();
    Condition.Check bound =
        others.size() == 1 && evaluator.getRequiredDeclarations().length == 1
            ? direct(evaluator, others, layout, RuntimeException::new)
            : null;
    return bound == null ? null : new Unifying(parameter, layout, bound);
  }

  /** The same for a constraint that reads nothing but its own fact. */
  @SuppressWarnings("unchecked") // As in ConstraintEvaluator, which passes the same argument.
  static @Nullable FactTest direct(Constraint constraint) {
    if (constraint.getClass() != LambdaConstraint.class
        || constraint.getRequiredDeclarations().length > 0) {
      return null;
    }
    LambdaConstraint own = (LambdaConstraint) constraint;
    ConstraintEvaluator evaluator = own.getEvaluator();
    Declaration[] used = (Declaration[]) DECLARATIONS.get(evaluator);
    if (evaluator.getClass() != ConstraintEvaluator.class
        || used.length != 1
        || !Property.isWholeFact(used[0])) {
      return null;
    }
    Predicate1<Object> lambda =
        (Predicate1<Object>) unwrapped(evaluator.getConstraint().getPredicate1());
    return (fact, session) -> {
      try {
        return lambda.test(fact.getObject());
      } catch (Exception e) {
        throw about(own, e);
      }
    };
  }

  /** Returns what a LambdaConstraint throws when its lambda has. */
  static RuntimeException about(Constraint constraint, Exception thrown) {
    return new ConstraintEvaluationException(
        ((LambdaConstraint) constraint).getPredicateInformation(), new RuntimeException(thrown));
  }

  private static Condition.@Nullable Check direct(
      ConstraintEvaluator evaluator,
      List<Declaration> others,
      Layout layout,
      Function<Exception, RuntimeException> about) {
    Declaration[] used = (Declaration[]) DECLARATIONS.get(evaluator);
    Argument[] arguments = new Argument[used.length];
    for (int i = 0; i < used.length; i++) {
      Declaration declaration = used[i];
      boolean own = others.stream().noneMatch(other -> other == declaration);
      arguments[i] = own ? Argument.OWN : Argument.of(declaration, layout);
    }
    if (evaluator.getClass() != ConstraintEvaluator.class
        || Arrays.asList(arguments).contains(null)) {
      return null;
    }
    Object lambda = predicateOf(evaluator.getConstraint(), used.length);
    return lambda == null ? null : new Specialising(unwrapped(lambda), arguments, about);
  }
}
