package dev.corgi.kie.internal.line.staging;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.kie.api.definition.rule.Rule;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The warnings about the rules of one KieBase, each of which is logged once. Thread-safe. */
public final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger("dev.corgi.kie");

  private final Set<List<String>> given = ConcurrentHashMap.newKeySet();

  /** Warns that a join has read a value that changed without a modify. */
  public void unannounced(Rule rule, String property) {
    if (given.add(List.of(String.valueOf(rule.getPackageName()), rule.getName(), property))) {
      LOG.warn(
          "Rule \"{}\" joins on {}, which has changed without modify or update. Matches that were"
              + " made before the change ignore it, and later ones see it. Announce the change.",
          rule.getName(),
          property);
    }
  }

  public void passedLookahead(Rule rule, int lookahead) {
    if (given.add(List.of(String.valueOf(rule.getPackageName()), rule.getName()))) {
      LOG.warn(
          "Rule \"{}\" has passed corgi.lookahead ({}), so its matches are found on demand. After a"
              + " change they may fire in another order than on Phreak, and a condition that no"
              + " index serves is asked when its match is reached.",
          rule.getName(),
          lookahead);
    }
  }
}
