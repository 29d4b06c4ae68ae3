package dev.corgi.compare.fork;

/** The heap that a JVM gets, and the time that each of its tasks gets. */
public record Caps(long heapMegabytes, long seconds) {
  public String heapFlag() {
    return "-Xmx" + heapMegabytes + "m";
  }

  @Override
  public String toString() {
    return "a heap of " + heapMegabytes + " MB and " + seconds + " s per step";
  }
}
