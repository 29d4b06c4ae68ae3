package dev.corgi.compare.workload;

/** A fact of the benchmark's workloads. Each DRL file says what the three numbers stand for. */
public abstract class Item {
  private int id;
  private int x;
  private int y;

  public static final class A extends Item {}

  public static final class B extends Item {}

  public static final class C extends Item {}

  // No D: the executable model has a class of that name.
  public static final class E extends Item {}

  public static final class F extends Item {}

  final Item with(int newId, int newX, int newY) {
    id = newId;
    x = newX;
    y = newY;
    return this;
  }

  public int getId() {
    return id;
  }

  public int getX() {
    return x;
  }

  public int getY() {
    return y;
  }

  public void setX(int x) {
    this.x = x;
  }
}
