package dev.corgi.kie.internal.metrics;

/** The attributes of a rule on JMX, named as in {@code RuleCounts}. */
public interface RuleMXBean {
  long getFirings();

  long getPhreakNanos();

  long getCorgiNanos();

  long getPhreakRows();

  long getCorgiRows();

  long getSearched();

  long getDifferences();

  long getReorderings();

  long getFailures();

  boolean isFallback();
}
