package dev.corgi.compare.workload;

import dev.corgi.compare.report.Format;
import java.util.List;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;

/** Checksums of firings, simple enough for CLIPS to compute as well. */
public final class Digest extends DefaultAgendaEventListener {
  static final int FACTOR = 8191;
  static final int MODULUS = 1_000_000_007;

  private long count;
  private long sum;
  private long chain;

  @Override
  public void beforeMatchFired(BeforeMatchFiredEvent event) {
    add(event.getMatch().getObjects(), event.getMatch().getRule().getName());
  }

  void add(List<?> facts, String rule) {
    long hash = rule.equals(Valentine.RULE) ? 0 : Math.floorMod(rule.hashCode(), MODULUS);
    for (Object fact : facts) {
      hash = Math.floorMod(hash * FACTOR + FactNumbers.of(fact), (long) MODULUS);
    }
    count++;
    sum += hash;
    chain = chain * FACTOR + hash;
  }

  static String unordered(long count, long sum) {
    return Format.count(count) + " firings (checksum " + sum + ")";
  }

  public String unordered() {
    return unordered(count, sum);
  }

  public String order() {
    return Long.toHexString(chain);
  }
}
