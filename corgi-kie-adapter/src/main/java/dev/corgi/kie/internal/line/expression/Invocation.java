package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.Row;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A call of a method that has no effect: one of the JDK's on values that cannot change, such as
 * {@code plusDays} or {@code Math.abs}, or a getter.
 *
 * @param parts its receiver, if it has one, and its arguments
 */
public record Invocation(Executable method, List<Expression> parts, Class<?> type)
    implements Expression {
  private static final Set<String> OF_COLLECTIONS = Set.of("size", "isEmpty", "get", "containsKey");
  private static final Set<String> OF_DATES =
      Set.of("before", "after", "compareTo", "equals", "getTime");
  private static final Set<String> OF_MATH =
      Set.of("abs", "min", "max", "floor", "ceil", "round", "floorMod", "floorDiv");
  private static final Pattern GETTER = Pattern.compile("(get|is|has)\\p{Lu}.*");
  private static final Pattern CREATOR = Pattern.compile("(valueOf|of|parse)\\w*|between|compare");
  private static final List<Class<?>> WIDENING = List.of(int.class, long.class, double.class);

  /** Returns the call of the one method of a name that takes some arguments. */
  public static Expression of(
      Class<?> owner, @Nullable Expression receiver, String name, List<Expression> arguments) {
    Stream<? extends Executable> all =
        name.equals("new")
            ? Arrays.stream(owner.getConstructors())
            : Stream.concat(
                    Arrays.stream(owner.getMethods()),
                    owner.isInterface() ? Arrays.stream(Object.class.getMethods()) : Stream.empty())
                .filter(
                    one ->
                        one.getName().equals(name)
                            && !one.isBridge()
                            && Modifier.isStatic(one.getModifiers()) == (receiver == null));
    List<? extends Executable> overloads =
        all.filter(one -> one.getParameterCount() == arguments.size()).toList();
    List<? extends Executable> fitting =
        overloads.stream().filter(one -> takes(one, arguments, true)).toList();
    List<? extends Executable> exact =
        fitting.stream().filter(one -> takes(one, arguments, false)).toList();
    // Among overloads MVEL goes by the classes of the values, and may narrow one, as it does in
    // Math.min(2.5, 1000). A sum may be of another class than in Java, which only Math ignores.
    boolean isPlain =
        exact.size() == 1
            && ((owner == Math.class && arguments.size() == 1)
                || arguments.stream().allMatch(Expression::hasCertainClass));
    // An interface of collections declares equals again.
    boolean isOnly =
        overloads.stream().map(one -> List.of(one.getParameterTypes())).distinct().count() == 1;
    Unsupported.unless(isPlain || (isOnly && !fitting.isEmpty()));
    return of((isPlain ? exact : fitting).get(0), receiver, arguments);
  }

  private static boolean takes(Executable method, List<Expression> arguments, boolean widening) {
    Class<?>[] wanted = method.getParameterTypes();
    boolean takes = wanted.length == arguments.size() && !method.isVarArgs();
    for (int i = 0; takes && i < wanted.length; i++) {
      Class<?> given = arguments.get(i).type();
      int width = WIDENING.indexOf(MethodType.methodType(given).unwrap().returnType());
      takes =
          Expression.boxed(wanted[i]) == given
              || (widening
                  && (wanted[i].isAssignableFrom(given)
                      || (width >= 0 && width < WIDENING.indexOf(wanted[i]))));
    }
    return takes;
  }

  /** Returns the call of a method, in the simplest form that says the same. */
  public static Expression of(
      Executable method, @Nullable Expression receiver, List<Expression> arguments) {
    String name = method.getName();
    Class<?> owner = receiver == null ? method.getDeclaringClass() : receiver.type();
    if (receiver != null
        && name.equals("contains")
        && arguments.size() == 1
        && Collection.class.isAssignableFrom(owner)) {
      return new Membership(arguments.get(0), receiver);
    } else if (receiver instanceof Constant unit
        && unit.value() == ChronoUnit.DAYS
        && name.equals("between")
        && arguments.stream().allMatch(one -> one.type() == LocalDate.class)) {
      return Arithmetic.of(
          of(LocalDate.class, arguments.get(1), "toEpochDay", List.of()),
          '-',
          of(LocalDate.class, arguments.get(0), "toEpochDay", List.of()));
    } else if (receiver instanceof Property property
        && arguments.isEmpty()
        && method instanceof Method getter
        && Property.isReadable(getter)) {
      return property.then(getter);
    }
    Unsupported.unless(
        Modifier.isPublic(method.getDeclaringClass().getModifiers())
            && hasNoEffect(owner, method, receiver == null));
    List<Expression> parts = new ArrayList<>(arguments);
    if (receiver != null) {
      parts.add(0, receiver);
    }
    for (int i = 0; i < arguments.size(); i++) {
      Unsupported.unless(
          method.getParameterTypes()[i].isPrimitive() || arguments.get(i).hasCertainClass());
    }
    Unsupported.unless(receiver == null || receiver.hasCertainClass());
    Invocation call =
        new Invocation(
            method,
            List.copyOf(parts),
            method instanceof Method one ? Expression.boxed(one.getReturnType()) : owner);
    return parts.stream().allMatch(Constant.class::isInstance) ? call.folded() : call;
  }

  private static boolean hasNoEffect(Class<?> owner, Executable method, boolean isStatic) {
    String name = method.getName();
    if (isStatic) {
      return (owner == Math.class && OF_MATH.contains(name))
          || (owner == Objects.class && name.equals("equals"))
          || (isValue(owner)
              && (method instanceof Constructor<?>
                  ? owner == BigDecimal.class
                  : CREATOR.matcher(name).matches()));
    } else if (((Method) method).getReturnType() == void.class) {
      return false;
    } else if (Map.class.isAssignableFrom(owner) || Collection.class.isAssignableFrom(owner)) {
      return OF_COLLECTIONS.contains(name);
    }
    return isValue(owner)
        || (name.equals("equals")
            && Arrays.equals(method.getParameterTypes(), new Class<?>[] {Object.class}))
        || (Date.class.isAssignableFrom(owner)
            && OF_DATES.contains(name)
            && method.getDeclaringClass() == Date.class)
        || (owner.isEnum() && method.getDeclaringClass() == Enum.class)
        || GETTER.matcher(name).matches();
  }

  private static boolean isValue(Class<?> type) {
    return Encoding.isImmutable(type)
        || (type.getPackageName().startsWith("java.time") && Modifier.isFinal(type.getModifiers()))
        || type == ChronoUnit.class;
  }

  private Expression folded() {
    try {
      Object value = read(new Row(null, 0, null, null));
      Unsupported.unless(value != UNKNOWN && value != null);
      return new Constant(value);
    } catch (RuntimeException e) {
      throw new Unsupported();
    }
  }

  public String name() {
    return method.getName();
  }

  public boolean isStatic() {
    return method instanceof Constructor<?> || Modifier.isStatic(method.getModifiers());
  }

  @Override
  public @Nullable Object read(Row row) {
    int first = isStatic() ? 0 : 1;
    Object receiver = first == 0 ? null : parts.get(0).read(row);
    Object[] arguments = new Object[parts.size() - first];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = parts.get(first + i).read(row);
      if (arguments[i] == null || arguments[i] == UNKNOWN) {
        return UNKNOWN;
      }
    }
    if (first > 0 && (receiver == null || receiver == UNKNOWN)) {
      return UNKNOWN;
    }
    try {
      return method instanceof Method usual
          ? usual.invoke(receiver, arguments)
          : ((Constructor<?>) method).newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException thrown
          ? thrown
          : new IllegalStateException(e.getCause());
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      return UNKNOWN;
    }
  }

  @Override
  public String toString() {
    return parts.stream()
        .filter(part -> part.reads(position -> true))
        .findFirst()
        .orElseThrow()
        .toString();
  }
}
