package dev.corgi.kie.fuzz;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A fact with a property of each kind of value. Few distinct values make joins likely. */
public class Item {
  /** About three facts of each type share a key, however many there are. */
  static final int FACTS_PER_KEY = 9;

  /**
   * Phreak gives the results of a query call in the order of their hashes, which a seed must fix.
   */
  public abstract static class Hashed extends Item {
    @Override
    public int hashCode() {
      return getId();
    }
  }

  public static class A extends Hashed {}

  public static class B extends Hashed {}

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
    private int v;

    Nested(int v) {
      this.v = v;
    }

    public int getV() {
      return v;
    }
  }

  /** An object that facts share, with an equals and a hashCode as a generator would write them. */
  public static final class Tag {
    private final int number;
    private int revision;

    Tag(int number) {
      this.number = number;
    }

    void rehash() {
      revision++;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Tag tag && tag.number == number && tag.revision == revision;
    }

    @Override
    public int hashCode() {
      return 31 * number + revision;
    }
  }

  /** A key that is equal to those of just its class. */
  public static class Code {
    final int number;

    Code(int number) {
      this.number = number;
    }

    @Override
    public boolean equals(Object other) {
      return other != null && other.getClass() == Code.class && ((Code) other).number == number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  /** Equals the code that it stands for, which does not equal it, as with a lazy proxy. */
  public static final class Alias extends Code {
    Alias(int number) {
      super(number);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Code code && code.number == number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  private static volatile int leastBoxed;

  private int id;
  private String label;
  private int key;
  private Tag tag;
  private int i;
  private int j;
  private int seed;
  private Integer boxed;
  private long wide;
  private double real;
  private double odd;
  private Double ratio;
  private Code code;
  private Date issued;
  private String text;
  private String name;
  private BigDecimal money;
  private LocalDate day;
  private Date date;
  private Date stamp;
  private Colour colour;
  private Nested nested;
  private List<Integer> numbers;

  /** Makes a run in which no boxed number is 0, whose hash is that of null. */
  static <T> T withoutCollisions(Supplier<T> run) {
    leastBoxed = -1;
    try {
      return run.get();
    } finally {
      leastBoxed = 0;
    }
  }

  static Item create(int kind, int id, int seed, int range, int key, Tag tag) {
    Item item = List.of(new A(), new B(), new C(), new Derived()).get(kind);
    item.id = id;
    item.label = item.getClass().getSimpleName() + id;
    item.key = key;
    item.tag = tag;
    item.reseed(seed);
    item.i = item.pick(1, range);
    item.j = item.pick(2, range);
    return item;
  }

  /** Replaces all properties that have no setter, which takes an update of the whole fact. */
  void reseed(int newSeed) {
    seed = newSeed;
    boxed = pick(3, null, leastBoxed, 1, 2, 1000);
    wide = pick(4, 0L, 1L, 2L, -1L, (1L << 60) + 1, 1L << 60);
    real = pick(5, 0.0, 1.0, 2.0, -1.0, 1e18);
    odd = pick(6, 0.0, -0.0, 1.5, 1.0, Double.NaN);
    ratio = pick(22, null, 0.0, -0.0, 1.0, 1.0, Double.NaN);
    // Among keys of both classes, Phreak's hash index finds whichever came last.
    issued = this instanceof B ? new Timestamp(1000L * pick(23, 2)) : new Date(1000L * pick(23, 2));
    code = this instanceof B ? new Alias(pick(24, 2)) : new Code(pick(24, 2));
    text = pick(7, null, "a", "b", "10", "9", "longer a", "longer b");
    name = pick(13, "a", "b", "10", "9", "longer a", "longer b");
    money = new BigDecimal(pick(8, "1", "1.0", "2.50", "2.5", "0", "0.00"));
    day = LocalDate.of(2025, 1, 1 + pick(9, 3));
    date = new Date(1000L * pick(10, 3));
    stamp = pick(20, 2) == 0 ? new Date(1000L * pick(21, 3)) : new Timestamp(1000L * pick(21, 3));
    colour = pick(11, null, Colour.RED, Colour.GREEN, Colour.BLUE);
    nested = new Nested(pick(12, 3));
    numbers =
        new ArrayList<>(IntStream.range(0, pick(14, 4)).mapToObj(n -> pick(15 + n, 4)).toList());
  }

  /** Changes one whole number, or one of the objects that the fact holds, in place. */
  void change(int choice, int range) {
    switch (choice % 6) {
      case 0 -> i = (i + 1) % range;
      case 1 -> j = (j + 1) % range;
      case 2 -> nested.v = (nested.v + 1) % 3;
      case 3 -> date.setTime((date.getTime() + 1000) % 3000);
      default -> {
        if (numbers.size() < 3) {
          numbers.add(choice / 6 % 4);
        } else {
          numbers.subList(0, 2).clear();
        }
      }
    }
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

  public int getKey() {
    return key;
  }

  public void setKey(int key) {
    this.key = key;
  }

  public Tag getTag() {
    return tag;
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

  public Integer getBoxed() {
    return boxed;
  }

  public long getWide() {
    return wide;
  }

  public double getReal() {
    return real;
  }

  public double getOdd() {
    return odd;
  }

  public Double getRatio() {
    return ratio;
  }

  public Date getIssued() {
    return issued;
  }

  public Code getCode() {
    return code;
  }

  public String getText() {
    return text;
  }

  public String getName() {
    return name;
  }

  public BigDecimal getMoney() {
    return money;
  }

  public LocalDate getDay() {
    return day;
  }

  public Date getDate() {
    return date;
  }

  public Date getStamp() {
    return stamp;
  }

  public Colour getColour() {
    return colour;
  }

  public Nested getNested() {
    return nested;
  }

  public List<Integer> getNumbers() {
    return numbers;
  }

  /** Returns up to three numbers that depend on this fact and on a value of another. */
  public List<Integer> upTo(int other) {
    return IntStream.range(0, (id + other) % 4).boxed().toList();
  }

  @Override
  public String toString() {
    return label;
  }
}
