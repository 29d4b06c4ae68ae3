package dev.corgi.kie.internal.metrics;

import dev.corgi.kie.internal.recording.Counts;
import dev.corgi.kie.internal.recording.Recording;
import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/** A rule on the platform's MBean server. */
record RuleBean(String packageName, String rule) implements RuleMXBean {
  static void register(String packageName, String rule) {
    String name =
        "dev.corgi:type=Rule,package="
            + ObjectName.quote(packageName)
            + ",name="
            + ObjectName.quote(rule);
    try {
      ManagementFactory.getPlatformMBeanServer()
          .registerMBean(new RuleBean(packageName, rule), new ObjectName(name));
    } catch (JMException e) {
      throw new IllegalStateException(e);
    }
  }

  private Counts counts() {
    return Recording.countsOf(packageName, rule);
  }

  @Override
  public long getFirings() {
    return counts().firings();
  }

  @Override
  public long getPhreakNanos() {
    return counts().phreakNanos();
  }

  @Override
  public long getCorgiNanos() {
    return counts().corgiNanos();
  }

  @Override
  public long getPhreakRows() {
    return counts().phreakRows();
  }

  @Override
  public long getCorgiRows() {
    return counts().corgiRows();
  }

  @Override
  public long getSearched() {
    return counts().searched();
  }

  @Override
  public long getDifferences() {
    return counts().differences();
  }

  @Override
  public long getReorderings() {
    return counts().reorderings();
  }

  @Override
  public long getFailures() {
    return counts().failures();
  }

  @Override
  public boolean isFallback() {
    return counts().fallback();
  }
}
