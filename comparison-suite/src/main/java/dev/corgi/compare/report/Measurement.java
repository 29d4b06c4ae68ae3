package dev.corgi.compare.report;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Status;
import org.jspecify.annotations.Nullable;

/**
 * One engine on one case. A figure is null where it was not measured.
 *
 * @param label the case, such as a size or a workload
 * @param error half the width of the error bar, in milliseconds
 */
public record Measurement(
    String label,
    String engine,
    Status status,
    String detail,
    @Nullable Double millis,
    @Nullable Double error,
    @Nullable Long allocatedBytes,
    @Nullable Long retainedBytes) {

  public static Measurement of(String label, String engine, Answer<Meter.Cost> answer) {
    if (!answer.isOk()) {
      return missing(label, engine, answer);
    }
    Meter.Cost cost = answer.get();
    return new Measurement(
        label, engine, Status.OK, "", cost.millis(), cost.error(), null, cost.retained());
  }

  public static Measurement missing(String label, String engine, Answer<?> answer) {
    return new Measurement(label, engine, answer.status(), answer.detail(), null, null, null, null);
  }

  /** Returns the time, or NaN if there is none. */
  public double time() {
    return millis == null ? Double.NaN : millis;
  }

  /** Tells whether the error bars of two times meet. */
  public boolean overlaps(Measurement other) {
    return error != null
        && other.error != null
        && Math.abs(time() - other.time()) < error + other.error;
  }

  public String timeText() {
    if (millis == null) {
      return status.words();
    }
    return Format.number(millis)
        + (error == null || error == 0 ? "" : " +-" + Math.round(100 * error / millis) + "%");
  }
}
