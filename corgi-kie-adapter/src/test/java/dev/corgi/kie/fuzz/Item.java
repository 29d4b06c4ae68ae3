package dev.corgi.kie.fuzz;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Date;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A fact with a property of each kind of value. Few distinct values make joins likely. */
public class Item {
  public static class A extends Item {}

  public static class B extends Item {}

  public static class C extends Item {}

  /** A logical fact: those with the same {@code i} are one. */
  public static class Derived extends Item {
    @Override
    public boolean equals(Object other) {
      return other instanceof Derived d && d.getId() == getId();
    }

    @Override
    public int hashCode() {
      return getId();
    }
  }

  public enum Colour {
    RED,
    GREEN,
    BLUE
  }

  public static final class Nested {
    private final int v;

    Nested(int v) {
      this.v = v;
    }

    public int getV() {
      return v;
    }
  }

  private int id;
  private int i;
  private int j;
  private int seed;

  static Item create(int kind, int id, int seed, int range) {
    Item item = List.of(new A(), new B(), new C(), new Derived()).get(kind);
    item.id = id;
    item.seed = seed;
    item.i = item.pick(1, range);
    item.j = item.pick(2, range);
    return item;
  }

  private int pick(int property, int choices) {
    return new SplittableRandom(seed * 31L + property).nextInt(choices);
  }

  @SafeVarargs
  private <T> T pick(int property, T... values) {
    return values[pick(property, values.length)];
  }

  public int getId() {
    return id;
  }

  public int getI() {
    return i;
  }

  public void setI(int i) {
    this.i = i;
  }

  public int getJ() {
    return j;
  }

  public void setJ(int j) {
    this.j = j;
  }

  /** Changes all derived properties, which takes an update of the whole fact. */
  void reseed(int newSeed) {
    seed = newSeed;
  }

  public Integer getBoxed() {
    return pick(3, null, 0, 1, 2, 1000);
  }

  public long getWide() {
    return pick(4, 0L, 1L, 2L, -1L, (1L << 60) + 1, 1L << 60);
  }

  public double getReal() {
    return pick(5, 0.0, 1.0, 2.0, -1.0, 1e18);
  }

  public double getOdd() {
    return pick(6, 0.0, -0.0, 1.5, 1.0, Double.NaN);
  }

  public String getText() {
    return pick(7, null, "a", "b", "10", "9", "longer a", "longer b");
  }

  public String getName() {
    return pick(13, "a", "b", "10", "9", "longer a", "longer b");
  }

  public BigDecimal getMoney() {
    return new BigDecimal(pick(8, "1", "1.0", "2.50", "2.5", "0", "0.00"));
  }

  public LocalDate getDay() {
    return LocalDate.of(2025, 1, 1 + pick(9, 3));
  }

  public Date getDate() {
    return new Date(1000L * pick(10, 3));
  }

  public Colour getColour() {
    return pick(11, null, Colour.RED, Colour.GREEN, Colour.BLUE);
  }

  public Nested getNested() {
    return new Nested(pick(12, 3));
  }

  public List<Integer> getNumbers() {
    return IntStream.range(0, pick(14, 4)).mapToObj(n -> pick(15 + n, 4)).toList();
  }

  @Override
  public String toString() {
    return getClass().getSimpleName() + id;
  }
}
