package dev.corgi.kie;

import java.io.Serializable;

/** The facts of the tests. Reading {@code risky} throws while {@link #failures} lasts. */
@SuppressWarnings("serial")
public abstract class Fact implements Serializable {
  public int failures;

  /** How often {@code counted} has been read. */
  public int reads;

  private final int id;
  private int x;

  public static final class A extends Fact {
    public A(int id, int x) {
      super(id, x);
    }
  }

  public static final class B extends Fact {
    public B(int id, int x) {
      super(id, x);
    }
  }

  public static final class C extends Fact {
    public C(int id, int x) {
      super(id, x);
    }
  }

  public Fact(int id, int x) {
    this.id = id;
    this.x = x;
  }

  public int getId() {
    return id;
  }

  public int getX() {
    return x;
  }

  public void setX(int x) {
    this.x = x;
  }

  /** Zero is negative, which no key can stand for. */
  public double getReal() {
    return -1.0 * (id % 3);
  }

  public long getWide() {
    return id + (1L << 33);
  }

  /** Neighbours are one and the same double. */
  public long getHuge() {
    return id + (1L << 60);
  }

  /** A key that many facts share, and that changes with x. */
  public int getBand() {
    return x % 7;
  }

  /** A key that many facts share for good. */
  public int getKind() {
    return id % 5;
  }

  public int getCounted() {
    reads++;
    return x;
  }

  /** Is counted too, and null for every other fact. */
  public Integer getSparse() {
    reads++;
    return id % 2 == 0 ? null : x;
  }

  public int getRisky() {
    if (failures > 0) {
      failures--;
      throw new ArithmeticException("risky");
    }
    return x;
  }

  @Override
  public String toString() {
    return getClass().getSimpleName() + id;
  }
}
