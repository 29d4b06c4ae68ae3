package dev.corgi.core.internal.graph;

/** Looks at a sample of a pattern's tests, for facts that have changed without an update. */
public interface Watch {
  /** Looks at nothing. */
  Watch NONE = (session, most) -> most;

  /** Returns how many tests may now pass unseen, up to some. With none, the last is to be shown. */
  int lease(Object session, int most);

  default Viewer viewer(Object session) {
    return (condition, prefix, fact) -> {};
  }

  /** Sees the tests of one session. */
  interface Viewer {
    /** Takes note that a condition has just been asked. */
    void see(int condition, Row prefix, Row fact);
  }
}
