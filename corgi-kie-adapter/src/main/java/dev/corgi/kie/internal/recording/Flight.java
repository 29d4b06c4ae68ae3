package dev.corgi.kie.internal.recording;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;
import org.jspecify.annotations.Nullable;

/**
 * Events for JDK Flight Recorder. Only nested classes name its types, and none of them is loaded in
 * a JVM that lacks the module. Until a recording has been started, a call reads one flag.
 */
public final class Flight {
  private static final boolean PRESENT = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private Flight() {}

  /** Work that is being timed. */
  public interface Span {
    /** Ends it, and emits its event if it took long enough. */
    void end(String rule, String matcher);
  }

  public static boolean isOn() {
    return PRESENT && Recorder.isOn();
  }

  /** Begins to time an evaluation, or returns null if nobody listens. */
  public static @Nullable Span evaluation() {
    return isOn() ? Recorder.begin("evaluation") : null;
  }

  /** Begins to time the search for a next match, or returns null if nobody listens. */
  public static @Nullable Span search() {
    return isOn() ? Recorder.begin("search") : null;
  }

  public static void fallback(String rule, String reason) {
    if (isOn()) {
      Recorder.fallback(rule, reason);
    }
  }

  private static final class Recorder {
    static boolean isOn() {
      return FlightRecorder.isInitialized();
    }

    static @Nullable Span begin(String phase) {
      Evaluation event = new Evaluation();
      if (!event.isEnabled()) {
        return null;
      }
      event.begin();
      return (rule, matcher) -> {
        event.end();
        if (event.shouldCommit()) {
          event.rule = rule;
          event.matcher = matcher;
          event.phase = phase;
          event.commit();
        }
      };
    }

    static void fallback(String rule, String reason) {
      Fallback event = new Fallback();
      event.rule = rule;
      event.reason = reason;
      event.commit();
    }
  }

  @Name("dev.corgi.Evaluation")
  @Label("Rule Evaluation")
  @Description("A matcher took the changes of facts for a rule, or searched for its next match")
  @Category("CORGI")
  @Threshold("10 ms")
  @StackTrace(false)
  static final class Evaluation extends Event {
    @Label("Rule")
    @Nullable String rule;

    @Label("Matcher")
    @Nullable String matcher;

    @Label("Phase")
    @Nullable String phase;
  }

  @Name("dev.corgi.Fallback")
  @Label("Fallback to Phreak")
  @Description("A rule runs on Phreak although nobody asked for that")
  @Category("CORGI")
  @StackTrace(false)
  static final class Fallback extends Event {
    @Label("Rule")
    @Nullable String rule;

    @Label("Reason")
    @Nullable String reason;
  }
}
