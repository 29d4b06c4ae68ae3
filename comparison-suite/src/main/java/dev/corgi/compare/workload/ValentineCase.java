package dev.corgi.compare.workload;

import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Task;
import dev.corgi.kie.Settings;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * One engine on one size of the Valentine workload.
 *
 * @param all whether every match fires, or only the first
 */
public record ValentineCase(String engine, Kjar kjar, Valentine rule, int facts, boolean all) {
  public static final String EVRETE = "Evrete";
  public static final String CLIPS = "CLIPS";

  static final long MEASURE_MILLIS = 360;

  /** Checksums; {@code order} is empty for an engine that does not follow Phreak's. */
  public record Fired(String matches, String order) {}

  /** Loads the rule, so that the time cap covers matching alone. */
  public record Prepare(ValentineCase of) implements Task<Boolean> {
    @Override
    public Boolean run() {
      if (!of.engine.equals(EVRETE) && !of.engine.equals(CLIPS)) {
        of.kjar.load();
      }
      return true;
    }
  }

  /** Fires once, for the checksums. */
  public record Check(ValentineCase of) implements Task<Fired> {
    @Override
    public Fired run() throws IOException {
      return of.entrant().check();
    }
  }

  /** Measures, after a warm-up. */
  public record Measure(ValentineCase of, long warmUpMillis) implements Task<Meter.Cost> {
    @Override
    public Meter.Cost run() throws IOException {
      return of.entrant().measure(warmUpMillis);
    }
  }

  public static boolean hasClips() {
    return ClipsEntrant.isInstalled();
  }

  private Entrant entrant() {
    List<Object> staff = Staff.facts(facts);
    if (engine.equals(EVRETE)) {
      return new EvreteEntrant(rule, staff);
    } else if (engine.equals(CLIPS)) {
      return new ClipsEntrant(rule, staff, all);
    }
    Contender contender = Contender.valueOf(engine.toUpperCase(Locale.ROOT));
    KieBase base = kjar.load();
    Settings settings = contender.settings();
    Job job = Job.inserting(staff, all ? -1 : 1);
    return new Entrant() {
      @Override
      public Fired check() {
        Digest digest = new Digest();
        contender.run(base, settings, job, digest).dispose();
        return new Fired(digest.unordered(), digest.order());
      }

      @Override
      public Meter.Cost measure(long warmUpMillis) {
        return Meter.cost(
            () -> () -> contender.run(base, settings, job, null),
            KieSession::dispose,
            warmUpMillis,
            MEASURE_MILLIS);
      }
    };
  }
}
