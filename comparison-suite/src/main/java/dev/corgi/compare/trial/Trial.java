package dev.corgi.compare.trial;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.input.Loaded;
import dev.corgi.compare.report.Sweep;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.RuleStatus;
import dev.corgi.kie.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.kie.api.runtime.KieSession;

/** The user's rules on one matcher: the tasks that its JVM is given. */
public record Trial(Inputs inputs, Engine matcher, long limit) {
  private static final long WARM_UP_MILLIS = 3000;
  private static final long MEASURE_MILLIS = 1000;

  /** Where a rule runs in a CORGI session. */
  public record Placed(String packageName, String rule, String matcher, String reason) {
    static Placed of(RuleStatus status) {
      return new Placed(
          status.packageName(),
          status.rule(),
          !status.hasJoin()
              ? "no join"
              : status.matcher() == Engine.CORGI ? Sweep.CORGI : Sweep.PHREAK,
          status.reason());
    }
  }

  /** What reading the inputs showed. */
  public record Read(List<Placed> rules, List<String> notes) {}

  /** What a run fired, whether it ended by itself, and a checksum of the facts that it left. */
  public record Fired(long firings, Map<String, Long> byRule, boolean ended, long facts) {}

  /** Reads and checks the inputs. */
  public record Load(Inputs inputs) implements Task<Read> {
    @Override
    public Read run() {
      Loaded loaded = Loaded.of(inputs);
      try {
        Settings.fromSystemProperties();
        return new Read(
            Corgi.rules(loaded.base()).stream().map(Placed::of).toList(), loaded.notes());
      } catch (IllegalArgumentException badSetting) {
        throw new BadInput(String.valueOf(badSetting.getMessage()));
      }
    }
  }

  /** Runs once, and writes the firings to a file. */
  public record Log(Trial trial, String file) implements Task<Fired> {
    @Override
    public Fired run() throws IOException {
      KieSession session = trial.newSession();
      try (Recorder recorder = new Recorder(Path.of(file))) {
        boolean ended =
            FiringLimit.run(
                session,
                Loaded.of(trial.inputs).newScript(),
                trial.limit,
                () -> recorder.listenTo(session));
        return new Fired(recorder.firings, recorder.byRule, ended, recorder.checksum(session));
      } finally {
        session.dispose();
      }
    }
  }

  /** Measures; creating the facts is not timed. */
  public record Measure(Trial trial, long seconds) implements Task<Meter.Cost> {
    @Override
    public Meter.Cost run() {
      return Meter.cost(
          () -> trial.runner(Loaded.of(trial.inputs).newScript()),
          KieSession::dispose,
          Math.min(WARM_UP_MILLIS, seconds * 100),
          Math.min(MEASURE_MILLIS, seconds * 100));
    }
  }

  private KieSession newSession() {
    return Corgi.newKieSession(
        Loaded.of(inputs).base(), Settings.fromSystemProperties().matcher(matcher));
  }

  private Supplier<KieSession> runner(Consumer<KieSession> script) {
    return () -> {
      KieSession session = newSession();
      FiringLimit.run(session, script, limit, () -> {});
      return session;
    };
  }
}
