package dev.corgi.compare.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Currency;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The values that a run leaves must read alike if, and only if, they are alike. */
class FactTextTest {
  static final class Box {
    Object content;
    Object other = "";

    Box(Object content) {
      this.content = content;
    }
  }

  private static Object nested(int levels, Object innermost) {
    Box box = new Box(innermost);
    for (int i = 1; i < levels; i++) {
      Box outer = new Box(box);
      outer.other = box;
      box.other = outer;
      box = outer;
    }
    return box;
  }

  private static List<String> parts(Object value) {
    FactText text = new FactText(new IdentityHashMap<>(), List.of());
    text.freeze(true);
    return text.parts(new Box(value), "Box");
  }

  static Stream<Arguments> values() {
    return Stream.<IntFunction<Object>>of(
            n -> URI.create("mailto:claims@example" + n + ".org"),
            n -> Currency.getInstance(n == 1 ? "EUR" : "USD"),
            n -> Path.of("claim" + n),
            OptionalInt::of,
            n -> BitSet.valueOf(new long[] {n}),
            n -> Map.entry("k", new Box(n)),
            n -> Map.of("k", List.of(n, 3 - n)),
            n -> nested(40, n))
        .map(Arguments::of);
  }

  @ParameterizedTest
  @MethodSource("values")
  void anyDifferenceShows(IntFunction<Object> value) {
    assertThat(parts(value.apply(1)))
        .isEqualTo(parts(value.apply(1)))
        .isNotEqualTo(parts(value.apply(2)));
  }

  @Test
  void identityDoesNot() {
    assertThat(parts(List.of(new Object(), new ReentrantLock())))
        .isEqualTo(parts(List.of(new Object(), new ReentrantLock())));
  }
}
