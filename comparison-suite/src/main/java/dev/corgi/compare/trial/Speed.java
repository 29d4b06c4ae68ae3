package dev.corgi.compare.trial;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The verdict on speed, from rounds in which each engine had a turn.
 *
 * @param ratio CORGI's time over Phreak's
 * @param measurable whether the difference exceeds both the noise and 5%
 * @param settled whether warming up had ended and the ratio held still
 */
public record Speed(double ratio, boolean measurable, boolean settled, int rounds) {
  private static final int LEAST_COUNTED = 6;
  private static final double NEGLIGIBLE = Math.log(1.05);

  /** How far the logarithm of a settled ratio may be uncertain: 10%, or a tenth of itself. */
  private static final double UNCERTAINTY = 0.1;

  /** While the JIT compilers take more of the time than this, a steady ratio is only a plateau. */
  private static final double COMPILING = 0.1;

  /**
   * One turn of each engine.
   *
   * @param compiling the share of the round that the busier JVM spent compiling
   */
  record Round(double phreakMillis, double corgiMillis, double compiling) {}

  /** Returns the rounds that count: the later half, and never the first if there is another. */
  static List<Round> counted(List<Round> all) {
    int size = Math.max(1, Math.min(all.size() - 1, Math.max(LEAST_COUNTED, all.size() / 2)));
    return all.subList(all.size() - size, all.size());
  }

  static Speed of(List<Round> all) {
    List<Round> counted = counted(all);
    double[] logs =
        counted.stream().mapToDouble(r -> Math.log(r.corgiMillis / r.phreakMillis)).toArray();
    int n = logs.length;
    double mean = StatUtils.mean(logs);
    double margin =
        n < 3
            ? Math.log(2)
            : new TDistribution(n - 1).inverseCumulativeProbability(0.975)
                * Math.sqrt(StatUtils.variance(logs) / n);
    double allowed = UNCERTAINTY * Math.max(1, Math.abs(mean));
    boolean settled =
        n >= LEAST_COUNTED
            && margin < allowed
            && Math.abs(StatUtils.mean(logs, 0, n / 2) - StatUtils.mean(logs, n / 2, n - n / 2))
                < allowed / 2
            && counted.stream().mapToDouble(Round::compiling).sum() / n < COMPILING;
    return new Speed(
        Math.exp(mean), Math.abs(mean) > Math.max(margin, NEGLIGIBLE), settled, all.size());
  }

  /** Puts it into words, with the names of the two sides. */
  String sentence(String baseline, String candidate) {
    BigDecimal factor = BigDecimal.valueOf(Math.max(ratio, 1 / ratio)).round(new MathContext(2));
    return (measurable
            ? (ratio > 1 ? candidate : baseline)
                + " takes "
                + factor.toPlainString()
                + " times as long as "
                + (ratio > 1 ? baseline : candidate)
                + "."
            : "No measurable difference in speed" + (settled ? "." : " so far."))
        + (settled
            ? ""
            : " The ratio had not settled after "
                + rounds
                + (rounds == 1 ? " round" : " rounds")
                + ": give a longer --timing, on an idle machine.");
  }
}
