package dev.corgi.kie.internal.line.keys;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/** A fact with values of many types. A harsh one has those on which compilers differ, and nulls. */
public class Mixed {
  public enum Colour {
    RED,
    GREEN {}
  }

  /** Has an overload of equals, and no override. */
  public static final class Code {
    private final int number;

    Code(int number) {
      this.number = number;
    }

    public boolean equals(Code other) {
      return other.number == number;
    }
  }

  public int small;
  boolean broken;
  private final int id;
  private final Random random;
  private final boolean harsh;
  private int whole;
  private long wide;
  private Integer boxed;
  private Double real;
  private float single;
  private String name;
  private BigDecimal amount;
  private Colour colour;
  private LocalDate day;
  private LocalDateTime moment;
  private ZonedDateTime zoned;
  private Date date;
  private Collection<String> tags;
  private Map<String, Object> extras;
  private Mixed friend = this;
  private List<Mixed> friends = List.of();

  Mixed(int id, Random random, boolean harsh) {
    this.id = id;
    this.random = random;
    this.harsh = harsh;
    change(List.of(this));
  }

  /** Draws all its values again. */
  final void change(List<Mixed> others) {
    small = random.nextInt(7) - 3;
    whole = or(random.nextInt(9), 70_000, Integer.MAX_VALUE, Integer.MIN_VALUE, 1 << 30);
    wide =
        or((long) random.nextInt(9), 1L << 32, (1L << 32) + 1, 1L << 51, (1L << 53) + 1, 1L << 53);
    boxed = or(random.nextInt(5), null, 1000);
    real = or(random.nextInt(30) / 10.0, null, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, 1e300);
    single = or(random.nextInt(30) / 10f, Float.NaN, 1e38f, 16_777_216f);
    name = or(pick("a", "A", "b", "ab", "10", "9"), null, "", "\u0131", "I", "\u0130", "i", "09");
    amount =
        or(BigDecimal.valueOf(random.nextInt(30), 1), null, new BigDecimal("1.00"), BigDecimal.ONE);
    colour = or(pick(Colour.RED, Colour.GREEN), null, null);
    day = or(LocalDate.of(2025, 1, 1 + random.nextInt(6)), null, LocalDate.MAX);
    moment = or(LocalDateTime.of(2025, 1, 1, random.nextInt(6), 0), null, null);
    zoned =
        or(
            Instant.ofEpochSecond(random.nextInt(4)).atZone(ZoneOffset.ofHours(random.nextInt(2))),
            null,
            null);
    long time = 700L * random.nextInt(6);
    date =
        or(new Date(time), null, new Timestamp(time), new Timestamp(time), new java.sql.Date(time));
    Set<String> anyCase = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    anyCase.add("A");
    List<String> some = List.of(pick("a", "b", "9"), pick("a", "ab", "10"));
    tags = or(pick(some, new HashSet<>(some)), null, anyCase, Arrays.asList("a", null));
    extras = Map.of("key", or(pick("a", "b", "10"), 10, 9.0));
    friend = or(others.get(random.nextInt(others.size())), null, this);
    friends = List.of(others.get(random.nextInt(others.size())), others.get(0));
  }

  @SafeVarargs
  private <T> T or(T usual, T... unusual) {
    return harsh && random.nextInt(4) == 0 ? pick(unusual) : usual;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  public Code getCode() {
    return new Code(small);
  }

  public Map<Long, String> getNames() {
    return Map.of(0L, "a", 1L, "b", 2L, "ab");
  }

  public Object getWideObject() {
    return wide;
  }

  public int getId() {
    return id;
  }

  public int getWhole() {
    if (broken) {
      throw new ArithmeticException("broken");
    }
    return whole;
  }

  public long getWide() {
    return wide;
  }

  public Integer getBoxed() {
    return boxed;
  }

  public Double getReal() {
    return real;
  }

  public float getSingle() {
    return single;
  }

  public String getName() {
    return name;
  }

  public BigDecimal getAmount() {
    return amount;
  }

  public Colour getColour() {
    return colour;
  }

  public LocalDate getDay() {
    return day;
  }

  public LocalDateTime getMoment() {
    return moment;
  }

  public ZonedDateTime getZoned() {
    return zoned;
  }

  public Date getDate() {
    return date;
  }

  public Collection<String> getTags() {
    return tags;
  }

  public Map<String, Object> getExtras() {
    return extras;
  }

  public Mixed getFriend() {
    return friend;
  }

  public List<Mixed> getFriends() {
    return friends;
  }

  public double getPlain() {
    return real == null ? 3 : real;
  }

  public boolean isOdd() {
    return small % 2 != 0;
  }

  @Override
  public String toString() {
    return "M" + id;
  }
}
