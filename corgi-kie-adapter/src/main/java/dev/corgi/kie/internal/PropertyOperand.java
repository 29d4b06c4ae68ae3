package dev.corgi.kie.internal;

import dev.corgi.core.internal.store.Key;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.accessor.PatternExtractor;
import org.drools.base.rule.accessor.ReadAccessor;
import org.jspecify.annotations.Nullable;

/** A chain of properties, from a fact or a bound variable, plus a constant. */
final class PropertyOperand implements Operand {
  private static final Set<Class<?>> WHOLE = Set.of(byte.class, short.class, int.class, long.class);

  private final @Nullable ReadAccessor binding;
  private final List<Member> members;
  private final int offset;
  private final Class<?> type;
  private final MethodHandle reader;
  private final MethodHandle boxingReader;

  private PropertyOperand(
      @Nullable ReadAccessor binding, List<Member> members, int offset, MethodHandle reader) {
    this.binding = binding;
    this.members = members;
    this.offset = offset;
    this.reader = reader;
    type = Operand.boxed(reader.type().returnType());
    boxingReader = reader.asType(MethodType.methodType(Object.class, Object.class));
  }

  /** Resolves a dotted name as both of Drools' compilers would, or returns null if in any doubt. */
  static @Nullable PropertyOperand resolve(
      String text, int offset, Class<?> factClass, Declaration[] declarations, int position) {
    List<String> names = new ArrayList<>(List.of(text.replaceAll("\\s", "").split("\\.", -1)));
    Declaration declaration = declarationOf(names.get(0), declarations);
    Class<?> start = factClass;
    ReadAccessor binding = null;
    List<Member> members = new ArrayList<>();
    if (declaration != null && (declaration.isGlobal() || declaration.getTupleIndex() > position)) {
      return null;
    } else if (declaration != null) {
      start = declaration.getDeclarationClass();
      binding =
          declaration.isPatternDeclaration()
                  && declaration.getExtractor() instanceof PatternExtractor
              ? null
              : declaration.getExtractor();
    }
    if (declaration != null || names.get(0).equals("this")) {
      names.remove(0);
    }
    if (start == null) {
      return null;
    }
    try {
      MethodHandle reader = MethodHandles.identity(binding == null ? start : Operand.boxed(start));
      for (String name : names) {
        Member member = memberOf(reader.type().returnType(), name);
        if (member == null) {
          return null;
        }
        members.add(member);
        MethodHandle getter =
            member instanceof Method method
                ? MethodHandles.publicLookup().unreflect(method)
                : MethodHandles.publicLookup().unreflectGetter((Field) member);
        reader =
            MethodHandles.filterReturnValue(
                reader,
                getter.asType(getter.type().changeParameterType(0, reader.type().returnType())));
      }
      PropertyOperand operand = new PropertyOperand(binding, members, offset, reader);
      return offset == 0 || operand.type == Integer.class || operand.type == Long.class
          ? operand
          : null;
    } catch (IllegalAccessException e) {
      return null;
    }
  }

  /** Tells whether a dotted name starts from the fact of the pattern at a position. */
  static boolean isOwn(String text, Declaration[] declarations, int position) {
    Declaration declaration = declarationOf(text.split("\\.", -1)[0].trim(), declarations);
    return declaration == null || declaration.getTupleIndex() == position;
  }

  private static @Nullable Declaration declarationOf(String name, Declaration[] declarations) {
    return Arrays.stream(declarations)
        .filter(d -> d.getIdentifier().equals(name))
        .findFirst()
        .orElse(null);
  }

  private static @Nullable Member memberOf(Class<?> owner, String name) {
    if (Map.class.isAssignableFrom(owner)) {
      return null;
    }
    String capital = Character.toUpperCase(name.charAt(0)) + name.substring(1);
    List<String> getters =
        name.endsWith("()")
            ? List.of(name.substring(0, name.length() - 2))
            : List.of("get" + capital, "is" + capital, name);
    List<Method> methods =
        Arrays.stream(owner.getMethods())
            .filter(
                m -> getters.contains(m.getName()) && m.getParameterCount() == 0 && !m.isBridge())
            .toList();
    List<? extends Member> found =
        !methods.isEmpty()
            ? methods
            : Arrays.stream(owner.getFields())
                .filter(field -> field.getName().equals(name))
                .toList();
    boolean certain =
        found.size() == 1
            && !Modifier.isStatic(found.get(0).getModifiers())
            && (methods.isEmpty() || methods.get(0).getReturnType() != void.class);
    return certain ? found.get(0) : null;
  }

  @Override
  public Class<?> type() {
    return type;
  }

  @Override
  public @Nullable Object read(Object input) {
    Object value;
    try {
      value = (Object) boxingReader.invokeExact(startOf(input));
    } catch (Throwable e) {
      throw unchecked(e);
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

  @Override
  public @Nullable Key wholeNumberKey() {
    if (offset != 0 || !WHOLE.contains(reader.type().returnType())) {
      return null;
    }
    MethodHandle asLong = reader.asType(MethodType.methodType(long.class, Object.class));
    return (input, out) -> {
      try {
        out.setLong((long) asLong.invokeExact(startOf(input)));
      } catch (Throwable e) {
        throw unchecked(e);
      }
    };
  }

  private Object startOf(Object handle) {
    Object fact = TupleChain.handle(handle).getObject();
    return binding == null ? fact : binding.getValue(null, fact);
  }

  private static RuntimeException unchecked(Throwable e) {
    if (e instanceof Error error) {
      throw error;
    }
    return e instanceof RuntimeException runtime ? runtime : new IllegalStateException(e);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PropertyOperand that
        && binding == that.binding
        && members.equals(that.members)
        && offset == that.offset
        && reader.type().equals(that.reader.type());
  }

  @Override
  public int hashCode() {
    return Objects.hash(System.identityHashCode(binding), members, offset, type);
  }
}
