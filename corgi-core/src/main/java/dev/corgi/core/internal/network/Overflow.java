package dev.corgi.core.internal.network;

/** Thrown by a node that has stored as many rows as it may. It cannot be evaluated again. */
public final class Overflow extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Node node;

  Overflow(Node node) {
    super(null, null, false, false);
    this.node = node;
  }

  public Node node() {
    return node;
  }
}
