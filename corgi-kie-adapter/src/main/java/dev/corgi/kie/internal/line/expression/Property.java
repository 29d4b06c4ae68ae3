package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.accessor.PatternExtractor;
import org.jspecify.annotations.Nullable;

/** A chain of properties, from a fact or a bound variable, such as {@code $o.customer.region}. */
public final class Property implements Expression {
  /** By class and member. The handles are slow to make, and many rules read the same property. */
  private static final ClassValue<Map<Member, MethodHandle>> GETTERS =
      new ClassValue<>() {
        @Override
        protected Map<Member, MethodHandle> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  /** Legal names of properties that mean something else in a constraint. */
  private static final Set<String> MVEL_WORDS =
      Set.of("empty", "nil", "null", "true", "false", "drools", "kcontext", "rule");

  /** What the executable model may add to the name of a variable in a nested group. */
  private static final Pattern SCOPE = Pattern.compile("(_\\d+_sCoPe)?");

  private final int position;
  private final @Nullable Declaration binding;
  private final List<Member> members;
  private final Class<?> type;

  /** Made at the first read. A race makes them twice. */
  private volatile MethodHandle @Nullable [] getters;

  private Property(
      int position, @Nullable Declaration binding, List<Member> members, Class<?> type) {
    this.position = position;
    this.binding = binding;
    this.members = members;
    this.type = Expression.boxed(type);
  }

  /** Returns the value of a variable, or null if that is not read from a fact up to a position. */
  static @Nullable Property of(Declaration variable, int last) {
    Class<?> type = variable.getDeclarationClass();
    if (type == null
        || variable.isGlobal()
        || variable.getPattern() == null
        || variable.getTupleIndex() > last) {
      return null;
    }
    return new Property(
        variable.getTupleIndex(), isWholeFact(variable) ? null : variable, List.of(), type);
  }

  /** Tells whether a declaration stands for a fact itself. */
  public static boolean isWholeFact(Declaration declaration) {
    return declaration.isPatternDeclaration()
        && declaration.getExtractor() instanceof PatternExtractor;
  }

  /** Resolves a first name as both of Drools' compilers would, or returns null if in any doubt. */
  static @Nullable Property resolve(String name, Scope scope) {
    Declaration declaration = declarationOf(name, scope.declarations());
    Class<?> factClass = scope.factClass();
    if (isAmbiguous(name, declaration != null, factClass == null ? Object.class : factClass)) {
      return null;
    } else if (declaration != null || factClass == null) {
      return declaration == null ? null : of(declaration, scope.position());
    }
    Property fact = new Property(scope.position(), null, List.of(), factClass);
    Member member = memberOf(factClass, name);
    return name.equals("this") ? fact : member == null ? null : fact.then(member);
  }

  /** Returns a property of this one's value. */
  Property then(Member member) {
    List<Member> longer = new ArrayList<>(members);
    longer.add(member);
    return new Property(
        position,
        binding,
        longer,
        member instanceof Method method ? method.getReturnType() : ((Field) member).getType());
  }

  /** Tells whether a method without parameters can be called as a getter. */
  static boolean isReadable(Method method) {
    return method.getReturnType() != void.class && isOpen(method);
  }

  private static boolean isOpen(Member member) {
    return !Modifier.isStatic(member.getModifiers())
        && Modifier.isPublic(member.getDeclaringClass().getModifiers());
  }

  /**
   * Tells whether a compiler could take a first name for something else. In {@code customer :
   * Customer() Order(amount > customer.limit)} MVEL reads the order's customer, and the executable
   * model the variable. A name that is no variable may be a class, or a literal.
   */
  private static boolean isAmbiguous(String name, boolean isVariable, Class<?> factClass) {
    if (MVEL_WORDS.contains(name)) {
      return true;
    } else if (!isVariable) {
      return Character.isUpperCase(name.charAt(0));
    }
    return Stream.<Member>concat(
            Arrays.stream(factClass.getFields()),
            Arrays.stream(factClass.getMethods()).filter(one -> one.getParameterCount() == 0))
        .map(Member::getName)
        .anyMatch(
            member ->
                member.equalsIgnoreCase(name)
                    || member.equalsIgnoreCase("get" + name)
                    || member.equalsIgnoreCase("is" + name));
  }

  private static @Nullable Declaration declarationOf(String name, Declaration[] declarations) {
    for (Declaration declaration : declarations) {
      String identifier = declaration.getIdentifier();
      if (identifier.startsWith(name)
          && SCOPE.matcher(identifier.substring(name.length())).matches()) {
        return declaration;
      }
    }
    return null;
  }

  /** MVEL takes a public field before a getter, and the executable model the getter. */
  static @Nullable Member memberOf(Class<?> owner, String name) {
    if (Map.class.isAssignableFrom(owner) || name.isEmpty()) {
      return null;
    }
    String capital = Character.toUpperCase(name.charAt(0)) + name.substring(1);
    List<String> names = List.of("get" + capital, "is" + capital, name);
    List<Member> found = new ArrayList<>();
    for (Method method : owner.getMethods()) {
      if (method.getParameterCount() == 0
          && !method.isBridge()
          && method.getReturnType() != void.class
          && names.contains(method.getName())) {
        found.add(method);
      }
    }
    for (Field field : owner.getFields()) {
      if (field.getName().equals(name)) {
        found.add(field);
      }
    }
    // A record's getter beside its accessor is what Drools needs to see the component.
    if (found.size() == 2 && owner.isRecord()) {
      found.removeIf(member -> member.getName().equals(name));
    }
    Member only = found.size() == 1 ? found.get(0) : null;
    return only != null && isOpen(only) ? only : null;
  }

  public int position() {
    return position;
  }

  @Override
  public boolean reads(IntPredicate positions) {
    return positions.test(position);
  }

  /** Tells whether it reads a property, and not just a fact. */
  public boolean isProperty() {
    return binding != null || !members.isEmpty();
  }

  @Override
  public Class<?> type() {
    return type;
  }

  @Override
  public boolean isConstant() {
    boolean immutable = type.isEnum() || Encoding.isImmutable(type);
    return binding == null && immutable && members.stream().allMatch(Property::isFinal);
  }

  @Override
  public Object meaning() {
    return new Property(0, binding, members, type);
  }

  private static boolean isFinal(Member member) {
    RecordComponent[] components = member.getDeclaringClass().getRecordComponents();
    return member instanceof Field
        ? Modifier.isFinal(member.getModifiers())
        : components != null
            && Arrays.stream(components)
                .anyMatch(component -> component.getAccessor().equals(member));
  }

  @Override
  public @Nullable Object read(Row row) {
    Object value = TupleChain.objectAt(row, position);
    value = binding == null ? value : binding.getValue(null, value);
    MethodHandle[] all = getters;
    try {
      for (MethodHandle getter : all != null ? all : link()) {
        if (value == null) {
          return UNKNOWN;
        }
        value = (Object) getter.invokeExact(value);
      }
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
    return value;
  }

  private MethodHandle[] link() {
    MethodHandle[] all = new MethodHandle[members.size()];
    for (int i = 0; i < all.length; i++) {
      Member member = members.get(i);
      // The table of a JDK class holds only JDK objects, so it keeps no class loader alive.
      all[i] = GETTERS.get(member.getDeclaringClass()).computeIfAbsent(member, Property::getterOf);
    }
    getters = all;
    return all;
  }

  private static MethodHandle getterOf(Member member) {
    return unreflect(member).asType(MethodType.genericMethodType(1));
  }

  private static MethodHandle unreflect(Member member) {
    try {
      MethodHandles.Lookup lookup = MethodHandles.publicLookup();
      return member instanceof Method method
          ? lookup.unreflect(method)
          : lookup.unreflectGetter((Field) member);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Property that
        && position == that.position
        && (binding == null
            ? that.binding == null
            : that.binding != null && binding.getExtractor() == that.binding.getExtractor())
        && members.equals(that.members);
  }

  @Override
  public int hashCode() {
    return Objects.hash(position, members);
  }

  /** Names the property as a rule's author would, such as {@code Customer.address.city}. */
  @Override
  public String toString() {
    String start =
        binding != null
            ? binding.getIdentifier()
            : members.isEmpty() ? "this" : members.get(0).getDeclaringClass().getSimpleName();
    return members.stream().map(Property::nameOf).collect(Collectors.joining("", start, ""));
  }

  private static String nameOf(Member member) {
    String name = member.getName().replaceFirst("^(get|is)(?=\\p{Lu})", "");
    return "." + Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }
}
