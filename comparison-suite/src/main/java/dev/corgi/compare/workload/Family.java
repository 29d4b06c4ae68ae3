package dev.corgi.compare.workload;

/** Workloads that share a table and a name on the command line. */
public enum Family {
  BLOW_UPS("blow-ups", "Joins that blow up"),
  LOOSE("loose", "Slow rules as people write them"),
  ORDINARY("ordinary", "Ordinary rules"),
  PUZZLES("puzzles", "Puzzles"),
  CONSTRUCTS("constructs", "Ranking, counting and pairing"),
  DENSE("dense", "Keyed rules with many matches"),
  REQUESTS("requests", "A KieSession per request"),
  EVERYDAY("everyday", "Everyday shapes"),
  ASSORTED("assorted", "Assorted shapes"),
  LARGE("large", "5,000 rules");

  private final String label;
  private final String title;

  Family(String label, String title) {
    this.label = label;
    this.title = title;
  }

  public String label() {
    return label;
  }

  public String title() {
    return title;
  }

  /**
   * Whether its workloads run mixed in one JVM per engine, in place of one each under JMH. A JVM
   * per shape would let the JIT specialise as it cannot in an application, and a large rule base
   * takes long to load.
   */
  public boolean isMixed() {
    return this == LOOSE
        || this == REQUESTS
        || this == EVERYDAY
        || this == ASSORTED
        || this == LARGE;
  }
}
