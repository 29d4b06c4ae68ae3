package dev.corgi.compare.report;

import java.util.Comparator;
import java.util.List;

/**
 * One test case of a gate: a rule, or the run as a whole.
 *
 * @param group the rule's package
 */
public record Check(String group, String name, State state, String message) {
  /** As in JUnit. */
  public enum State {
    PASSED,
    SKIPPED,
    /** The run has proved nothing. */
    ERROR,
    FAILED
  }

  public static Check ofRun(State state, String message) {
    return new Check("corgi", "the whole run", state, message);
  }

  /** Returns 1 if any check has failed, else 3 if any is an error, else 0. */
  public static int exitCode(List<Check> checks) {
    State worst =
        checks.stream().map(Check::state).max(Comparator.naturalOrder()).orElse(State.ERROR);
    return switch (worst) {
      case FAILED -> 1;
      case ERROR -> 3;
      case PASSED, SKIPPED -> 0;
    };
  }
}
