package dev.corgi.core.internal.graph;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * A chain of steps and the order in which its matches come.
 *
 * <p>Without reversals matches come in lexicographic order of arrival. A host that passes lists
 * from step to step, and reverses some of them, describes that here to get its own order.
 */
public final class Graph {
  private static final BitSet NONE = new BitSet();

  private final List<Step> steps;
  private final Step last;
  private final int base;
  private final BitSet reversesInput;
  private final BitSet reversesOutput;
  private final boolean[] descending;
  private final int[] parts;

  /** Creates the graph of the steps from position {@code base} to {@code last}. */
  public Graph(Step last, int base) {
    this(last, base, NONE, NONE);
  }

  /**
   * Creates a graph with the order of a host.
   *
   * @param reversesInput the positions that read their input backwards; the position after the last
   *     stands for whoever takes the matches
   * @param reversesOutput the positions that hand on their output backwards
   */
  public Graph(Step last, int base, BitSet reversesInput, BitSet reversesOutput) {
    this.last = last;
    this.base = base;
    this.reversesInput = reversesInput;
    this.reversesOutput = reversesOutput;
    Step[] chain = new Step[last.position() + 1 - base];
    descending = new boolean[last.position() + 1];
    boolean reversed = false;
    for (Step step = last; step != null && step.position() >= base; step = step.parent()) {
      int position = step.position();
      chain[position - base] = step;
      reversed ^= reversesInput.get(position + 1) ^ reversesOutput.get(position);
      descending[position] = reversed;
    }
    steps = List.of(chain);
    // A step puts out the matches that begin with its own change before those it was handed.
    Deque<Integer> order = new ArrayDeque<>();
    for (int position = base; position <= last.position(); position++) {
      if (descending[position]) {
        order.addLast(position);
      } else {
        order.addFirst(position);
      }
    }
    parts = order.stream().mapToInt(Integer::intValue).toArray();
  }

  public List<Step> steps() {
    return steps;
  }

  public Step last() {
    return last;
  }

  /** Returns the position of the first step; lower ones belong to enclosing graphs. */
  public int base() {
    return base;
  }

  /** Tells whether a host has described its order. */
  public boolean followsHost() {
    return reversesOutput != NONE;
  }

  public boolean reversesInput(int position) {
    return reversesInput.get(position);
  }

  public boolean reversesOutput(int position) {
    return reversesOutput.get(position);
  }

  /** Tells whether the entries of a position come newest arrival first. */
  public boolean isDescending(int position) {
    return descending[position];
  }

  /** Returns the position whose changes come at a place in a batch. */
  public int part(int index) {
    return parts[index];
  }
}
