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

  private final Set<String> storingForOrder = ConcurrentHashMap.newKeySet();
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

  /** Takes note that a rule is searched, which changes no result. */
  public void passedLookahead(Rule rule) {
    if (isNew(rule, null)) {
      LOG.debug(
          "Rule \"{}\" has more partial matches than corgi.lookahead, so its joins are searched.",
          rule.getName());
    }
  }

  /** Warns that a rule's partial matches are stored only to keep Phreak's order. */
  public void storesForOrder(Rule rule) {
    if (storingForOrder.add(rule.getPackageName() + "." + rule.getName())) {
      LOG.warn(
          "Rule \"{}\" stores very many partial matches before a not or an exists, to fire in"
              + " Phreak's order. If its order does not matter, annotate it @corgiOrder(\"any\"),"
              + " or set corgi.order=any, and they are searched.",
          rule.getName());
    }
  }
}
