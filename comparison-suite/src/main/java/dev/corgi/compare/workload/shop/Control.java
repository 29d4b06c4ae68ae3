package dev.corgi.compare.workload.shop;

/** The one fact with which rules steer each other. */
public class Control {
  private int phase;
  private int count;

  public int getPhase() {
    return phase;
  }

  public void setPhase(int phase) {
    this.phase = phase;
  }

  public int getCount() {
    return count;
  }

  public void setCount(int count) {
    this.count = count;
  }
}
