package dev.corgi.kie.internal.line.staging;

import dev.corgi.kie.internal.recording.Recording;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The warnings about the rules of one KieBase, each of which is logged once. Thread-safe. */
public final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger("dev.corgi.kie");

  /** An unannounced change of a property or, without one, the passing of the look-ahead. */
  private record Warning(String packageName, String rule, @Nullable String property) {
    void tell(Recording recording) {
      if (property == null) {
        recording.rule(packageName, rule).passedLookahead();
      } else {
        recording.rule(packageName, rule).unannounced(property);
      }
    }
  }

  private final Set<Warning> given = ConcurrentHashMap.newKeySet();

  private final Set<Recording> recordings = new CopyOnWriteArraySet<>();

  /** Has a recording hear of every warning, those that have been given included. */
  public void recordIn(Recording recording) {
    if (recordings.add(recording)) {
      given.forEach(warning -> warning.tell(recording));
    }
  }

  private boolean isNew(Rule rule, @Nullable String property) {
    Warning warning =
        new Warning(
            Objects.requireNonNullElse(rule.getPackageName(), ""), rule.getName(), property);
    boolean added = given.add(warning);
    if (added) {
      recordings.forEach(warning::tell);
    }
    return added;
  }

  /** Warns that a join has read a value that changed without a modify. */
  public void unannounced(Rule rule, String property) {
    if (isNew(rule, property)) {
      LOG.warn(
          "Rule \"{}\" joins on {}, which has changed without modify or update. Matches that were"
              + " made before the change ignore it, and later ones see it. Announce the change.",
          rule.getName(),
          property);
    }
  }

  public void passedLookahead(Rule rule, int lookahead) {
    if (isNew(rule, null)) {
      LOG.warn(
          "Rule \"{}\" has passed corgi.lookahead ({}), so its matches are found on demand. After a"
              + " change they may fire in another order than on Phreak, and a condition that no"
              + " index serves is asked when its match is reached.",
          rule.getName(),
          lookahead);
    }
  }
}
