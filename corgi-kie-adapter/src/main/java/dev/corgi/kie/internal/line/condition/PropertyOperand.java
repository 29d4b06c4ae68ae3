package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.seam.Fields;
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
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.base.base.ClassObjectType;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/** A chain of properties, from a fact or a bound variable, plus a constant. */
final class PropertyOperand implements Operand {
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
  private final int offset;
  private final Class<?> type;

  /** Made at the first read. A race makes them twice. */
  private volatile MethodHandle @Nullable [] getters;

  private PropertyOperand(
      int position,
      @Nullable Declaration binding,
      List<Member> members,
      int offset,
      Class<?> type) {
    this.position = position;
    this.binding = binding;
    this.members = members;
    this.offset = offset;
    this.type = Operand.boxed(type);
  }

  /** Resolves a dotted name as both of Drools' compilers would, or returns null if in any doubt. */
  static @Nullable PropertyOperand resolve(
      String text, int offset, Class<?> factClass, Declaration[] declarations, int position) {
    List<String> names = new ArrayList<>(List.of(text.replace(" ", "").split("\\.", -1)));
    Declaration declaration = declarationOf(names.get(0), declarations);
    if (isAmbiguous(names.get(0), declaration != null, factClass)
        || (declaration != null
            && (declaration.isGlobal() || declaration.getTupleIndex() > position))) {
      return null;
    } else if (declaration != null || names.get(0).equals("this")) {
      names.remove(0);
    }
    Class<?> type = declaration == null ? factClass : declaration.getDeclarationClass();
    List<Member> members = new ArrayList<>();
    for (int i = 0; type != null && i < names.size(); i++) {
      Member member = memberOf(type, names.get(i));
      members.add(member);
      type = typeOf(member);
    }
    if (type == null
        || (offset != 0
            && Operand.boxed(type) != Integer.class
            && Operand.boxed(type) != Long.class)) {
      return null;
    }
    boolean whole = declaration == null || Checks.isWholeFact(declaration);
    return new PropertyOperand(
        declaration == null ? position : declaration.getTupleIndex(),
        whole ? null : declaration,
        members,
        offset,
        type);
  }

  /**
   * Tells whether a compiler could take a first name for something else. In {@code customer :
   * Customer() Order(amount > customer.limit)} MVEL reads the order's customer, and the executable
   * model the variable. A name that is no variable may be a class, or a literal.
   */
  private static boolean isAmbiguous(String name, boolean isVariable, Class<?> factClass) {
    if (name.isEmpty() || MVEL_WORDS.contains(name)) {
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

  private static @Nullable Class<?> typeOf(@Nullable Member member) {
    return member instanceof Method method
        ? method.getReturnType()
        : member instanceof Field field ? field.getType() : null;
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
  private static @Nullable Member memberOf(Class<?> owner, String name) {
    if (Map.class.isAssignableFrom(owner) || name.isEmpty()) {
      return null;
    }
    String capital = Character.toUpperCase(name.charAt(0)) + name.substring(1);
    List<String> names =
        name.endsWith("()")
            ? List.of(name.substring(0, name.length() - 2))
            : List.of("get" + capital, "is" + capital, name);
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
    return only != null
            && !Modifier.isStatic(only.getModifiers())
            && Modifier.isPublic(only.getDeclaringClass().getModifiers())
        ? only
        : null;
  }

  int position() {
    return position;
  }

  boolean hasOffset() {
    return offset != 0;
  }

  /** Tells whether it reads a property, and not just a fact. */
  boolean isProperty() {
    return binding != null || !members.isEmpty();
  }

  @Override
  public Class<?> type() {
    return type;
  }

  @Override
  public boolean isConstant() {
    boolean immutable = type.isEnum() || Encoding.isImmutable(type);
    return binding == null && immutable && members.stream().allMatch(PropertyOperand::isFinal);
  }

  @Override
  public Object meaning() {
    return new PropertyOperand(0, binding, members, offset, type);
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
        value = (Object) getter.invokeExact(value);
      }
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
    if (offset == 0) {
      return value;
    }
    // The compilers treat overflow differently, so it throws here and the constraint decides.
    if (value instanceof Integer number) {
      return Math.addExact(number, offset);
    }
    return Math.addExact((Long) value, offset);
  }

  /** Returns its fact or, where no getter is known to give that, its variable. */
  Argument start(Layout layout) {
    return Argument.at(
        position, binding == null || memberOf(binding) != null ? null : binding, layout);
  }

  /**
   * Returns what reads it from its {@link #start}, but for the constant. A primitive stays one.
   *
   * @param step is given each object whose property is read next
   */
  MethodHandle asHandle(MethodHandle step) {
    MethodHandle read = MethodHandles.identity(Object.class);
    List<Member> all = new ArrayList<>(members);
    Member bound = binding == null ? null : memberOf(binding);
    if (bound != null) {
      all.add(0, bound);
    }
    for (Member member : all) {
      MethodHandle getter = unreflect(member);
      read =
          MethodHandles.filterReturnValue(
              MethodHandles.filterReturnValue(read.asType(read.type().generic()), step),
              getter.asType(getter.type().changeParameterType(0, Object.class)));
    }
    return read;
  }

  /** Returns what a ClassFieldReader reads for a variable, if that is certain. */
  private static @Nullable Member memberOf(Declaration variable) {
    Object reader = variable.getExtractor();
    if (!reader.getClass().getName().equals("org.drools.mvel.accessors.ClassFieldReader")
        || !(variable.getPattern().getObjectType() instanceof ClassObjectType owner)
        || !(Fields.find(reader, "fieldName") instanceof String name)) {
      return null;
    }
    Member member = memberOf(owner.getClassType(), name);
    return typeOf(member) == variable.getDeclarationClass() ? member : null;
  }

  private MethodHandle[] link() {
    MethodHandle[] all = new MethodHandle[members.size()];
    for (int i = 0; i < all.length; i++) {
      Member member = members.get(i);
      // The table of a JDK class holds only JDK objects, so it keeps no class loader alive.
      all[i] =
          GETTERS
              .get(member.getDeclaringClass())
              .computeIfAbsent(member, PropertyOperand::getterOf);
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
    return other instanceof PropertyOperand that
        && position == that.position
        && (binding == null
            ? that.binding == null
            : that.binding != null && binding.getExtractor() == that.binding.getExtractor())
        && members.equals(that.members)
        && offset == that.offset;
  }

  @Override
  public int hashCode() {
    return Objects.hash(position, members, offset);
  }

  /** Names the property as a rule's author would, such as {@code Customer.address.city}. */
  @Override
  public String toString() {
    String start =
        binding != null
            ? binding.getIdentifier()
            : members.isEmpty() ? "this" : members.get(0).getDeclaringClass().getSimpleName();
    return members.stream().map(PropertyOperand::nameOf).collect(Collectors.joining("", start, ""));
  }

  private static String nameOf(Member member) {
    String name = member.getName().replaceFirst("^(get|is)(?=\\p{Lu})", "");
    return "." + Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }
}
