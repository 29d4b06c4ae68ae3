package dev.corgi.kie.internal;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.constraint.Constraint;
import org.drools.modelcompiler.constraints.CombinedConstraint;
import org.drools.modelcompiler.constraints.ConstraintEvaluator;
import org.drools.modelcompiler.constraints.LambdaConstraint;

/** What the executable model's constraints do not tell. Loaded only if the application has it. */
final class ModelConstraints {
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
      return ((List<?>) read(CombinedConstraint.class, "constraints", constraint))
          .stream().flatMap(part -> declarations((Constraint) part));
    }
    Stream<Declaration> reported = Arrays.stream(constraint.getRequiredDeclarations());
    if (!(constraint instanceof LambdaConstraint lambda)) {
      return reported;
    }
    Declaration[] used =
        (Declaration[]) read(ConstraintEvaluator.class, "declarations", lambda.getEvaluator());
    return reported.map(
        stale ->
            Arrays.stream(used)
                .filter(d -> d.getIdentifier().equals(stale.getIdentifier()))
                .findFirst()
                .orElse(stale));
  }

  private static Object read(Class<?> owner, String name, Object instance) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(instance);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(owner.getName() + " is not as Drools 10.2.0 has it", e);
    }
  }
}
