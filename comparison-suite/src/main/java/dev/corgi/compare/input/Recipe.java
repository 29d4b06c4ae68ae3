package dev.corgi.compare.input;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.BadInput;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One way to create an object from the values of some properties. {@link Recipes} finds them. */
sealed interface Recipe {
  /** Returns the properties that the creation itself takes. */
  Map<String, Type> takes();

  /** Creates an object. It ignores the values that it does not take. */
  Object create(Map<String, @Nullable Object> values) throws ReflectiveOperationException;

  /**
   * A constructor.
   *
   * @param names those of its parameters
   * @param guessed the fields whose place among the parameters is not certain
   */
  record Construct(Constructor<?> constructor, List<String> names, List<Field> guessed)
      implements Recipe {
    @Override
    public Map<String, Type> takes() {
      Map<String, Type> types = new LinkedHashMap<>();
      for (int i = 0; i < names.size(); i++) {
        types.put(names.get(i), constructor.getParameters()[i].getParameterizedType());
      }
      return types;
    }

    @Override
    public Object create(Map<String, @Nullable Object> values) throws ReflectiveOperationException {
      Class<?>[] types = constructor.getParameterTypes();
      @Nullable Object[] arguments = new Object[types.length];
      for (int i = 0; i < types.length; i++) {
        Object value = values.get(names.get(i));
        arguments[i] = value != null ? value : Array.get(Array.newInstance(types[i], 1), 0);
      }
      Object instance = constructor.newInstance(arguments);
      for (Field field : guessed) {
        if (!Objects.equals(field.get(instance), arguments[names.indexOf(field.getName())])) {
          throw new BadInput(
              "cannot tell which parameter of the constructor of %s is \"%s\". Compile the class with -parameters, or use --scenario."
                  .formatted(instance.getClass().getSimpleName(), field.getName()));
        }
      }
      return instance;
    }
  }

  /**
   * A builder.
   *
   * @param start the static method or the constructor that gives a new one
   * @param steps its methods, by property
   */
  record Build(Executable start, Map<String, Method> steps, Method finish) implements Recipe {
    @Override
    public Map<String, Type> takes() {
      Map<String, Type> types = new LinkedHashMap<>();
      steps.forEach((name, step) -> types.put(name, step.getGenericParameterTypes()[0]));
      return types;
    }

    @Override
    public Object create(Map<String, @Nullable Object> values) throws ReflectiveOperationException {
      Object builder =
          start instanceof Method factory
              ? factory.invoke(null)
              : ((Constructor<?>) start).newInstance();
      for (Map.Entry<String, @Nullable Object> value : values.entrySet()) {
        Method step = steps.get(value.getKey());
        if (step != null) {
          builder = Objects.requireNonNullElse(step.invoke(builder, value.getValue()), builder);
        }
      }
      return requireNonNull(finish.invoke(builder));
    }
  }
}
