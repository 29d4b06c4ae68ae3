package dev.corgi.compare.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.beans.ConstructorProperties;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Classes without setters. */
public class ShapeTest {
  private static final Map<String, Object> NAMES = Map.of("first", "Ada", "last", "King");

  /** Has all arguments, in the order of the fields. */
  public static class InOrder {
    final String first;
    final String last;
    final int age;

    public InOrder(int age, String first, String last) {
      this.age = age;
      this.first = first;
      this.last = last;
    }
  }

  /** Has them in another order, which nothing in the class file tells. */
  public static class Swapped {
    final String first;
    final String last;

    public Swapped(String last, String first) {
      this.first = first;
      this.last = last;
    }
  }

  /** Names its parameters, and has a setter too. */
  public static class Named {
    final String first;
    final String last;
    int age = 30;

    @ConstructorProperties({"last", "first"})
    public Named(String a, String b) {
      first = b;
      last = a;
    }

    public void setAge(int age) {
      this.age = age;
    }
  }

  /** Has a builder with a default, and a constructor that can set nothing. */
  public static class Built {
    String first;
    String last = "unknown";

    public static Builder builder() {
      return new Builder();
    }

    /** Mixes the two usual ways to name methods. */
    public static class Builder {
      private final Built built = new Built();

      public Builder first(String first) {
        built.first = first;
        return this;
      }

      public Builder withLast(String last) {
        built.last = last;
        return this;
      }

      public Built build() {
        return built;
      }
    }
  }

  @Test
  void constructorWithAllArguments() {
    assertThat(Shape.of(InOrder.class).create(NAMES))
        .extracting("first", "last", "age")
        .containsExactly("Ada", "King", 0);
  }

  @Test
  void orderThatCannotBeToldIsRefused() {
    assertThatThrownBy(() -> Shape.of(Swapped.class).create(NAMES))
        .hasMessageContaining("-parameters");
  }

  @Test
  void namedParametersThenSetters() {
    assertThat(Shape.of(Named.class).create(Map.of("first", "Ada", "last", "King", "age", 36)))
        .extracting("first", "last", "age")
        .containsExactly("Ada", "King", 36);
  }

  @Test
  void builderKeepsItsDefaults() {
    assertThat(Shape.of(Built.class).names()).containsExactlyInAnyOrder("first", "last");
    assertThat(Shape.of(Built.class).create(Map.of("first", "Ada")))
        .extracting("first", "last")
        .containsExactly("Ada", "unknown");
  }
}
