package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.internal.boot.Sources;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.recording.Recording;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.settings.Options;
import dev.corgi.kie.internal.settings.RuleNames;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.drools.core.reteoo.BetaNode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs where the rules of a KieBase run, and again when they or the mode change. Thread-safe. */
public final class Announcement {
  private static final Logger LOG = LoggerFactory.getLogger("dev.corgi.kie");
  private static final Set<String> BACKED_OUT = ConcurrentHashMap.newKeySet();

  private final String base;
  private final Set<String> said = ConcurrentHashMap.newKeySet();

  Announcement(String base) {
    this.base = base;
  }

  /** Confirms, once for the JVM, that its configuration has backed CORGI out. */
  public static void ofPhreak(Options options) {
    String origin = options.origin();
    if (!origin.equals(Options.IN_CODE) && !BACKED_OUT.contains(origin) && BACKED_OUT.add(origin)) {
      LOG.info("All rules are on Phreak: {}.", options.describeMode());
      new Sources().warnOfUnknownKeys();
    }
  }

  /** Says why a KieSession is Drools' own. */
  public void ofStockSession(String obstacle, Options options) {
    if (said.add(obstacle)) {
      LOG.info(
          "KieBase {}: all rules are on Phreak where {}; {}.",
          base,
          obstacle,
          options.describeMode());
    }
    if (options.records()) {
      Recording.in(options.report()).problem("CORGI took no part where " + obstacle + ".");
    }
  }

  void of(Placements placements, Options options) {
    List<Object> mode = List.of(options.mode(), options.origin());
    if (placements.announced.contains(mode) || !placements.announced.add(mode)) {
      return;
    }
    List<Placement> rules = placements.byRule();
    long onCorgi = rules.stream().filter(Placement::onCorgi).count();
    long plain = rules.stream().filter(rule -> !rule.hasJoin()).count();
    LOG.info(
        options.mode() == Options.Mode.SHADOW
            ? "KieBase {}: shadow mode, so Phreak decides. {} rules also on CORGI, {} only on"
                + " Phreak, {} without a join; {}.{}"
            : "KieBase {}: {} rules on CORGI, {} on Phreak, {} without a join; {}.{}",
        base,
        onCorgi,
        rules.size() - onCorgi - plain,
        plain,
        options.describeMode(),
        firstReason(placements.fallbacks()));
    if (LOG.isDebugEnabled()) {
      logEach(rules, placements);
    }
    new Sources().warnOfUnknownKeys();
    options.phreakRules().forEach(name -> warnIfIdle(name, rules));
  }

  private static String firstReason(List<Placement> fallbacks) {
    return fallbacks.isEmpty()
        ? ""
        : " \"%s\" is on Phreak because %s.%s"
            .formatted(
                fallbacks.get(0).rule(),
                fallbacks.get(0).reason(),
                fallbacks.size() > 1 ? " DEBUG gives the reason for each rule." : "");
  }

  private static void logEach(List<Placement> rules, Placements placements) {
    Map<String, Set<Object>> betaNodes =
        placements.terminals().stream()
            .collect(
                Collectors.groupingBy(
                    terminal -> terminal.getRule().getFullyQualifiedName(),
                    Collectors.flatMapping(
                        terminal -> Nodes.all(terminal).stream().filter(BetaNode.class::isInstance),
                        Collectors.toSet())));
    for (Placement rule : rules) {
      if (rule.hasJoin()) {
        LOG.debug(
            "Rule \"{}\" ({} beta nodes) is on {}: {}",
            rule.rule(),
            betaNodes.getOrDefault(rule.qualifiedName(), Set.of()).size(),
            rule.onCorgi() ? "CORGI" : "Phreak",
            rule.reason());
      }
    }
  }

  /** A mistyped name would leave on CORGI the very rule that was to be backed out. */
  private void warnIfIdle(String name, List<Placement> rules) {
    RuleNames names = new RuleNames(List.of(name));
    if (rules.stream().noneMatch(rule -> names.include(rule.rule(), rule.qualifiedName()))
        && said.add(name)) {
      LOG.warn("KieBase {} has no rule \"{}\", which corgi.rules.phreak names.", base, name);
    }
  }
}
