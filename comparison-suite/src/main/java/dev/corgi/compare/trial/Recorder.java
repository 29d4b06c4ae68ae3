package dev.corgi.compare.trial;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;

/**
 * Writes a session's firings to a file, one per line: the rule and its facts, between tabs. A fact
 * from outside is named by its place in the input; any other by the values it was inserted with.
 */
final class Recorder extends DefaultAgendaEventListener implements AutoCloseable {
  final Map<String, Trial.RuleFirings> byRule = new TreeMap<>();
  long firings;

  /** The firing that is the limit, with its facts as they were then. */
  Comparison.@Nullable Firing atLimit;

  private final Map<Object, String> names = new IdentityHashMap<>();
  private final FactText text;
  private final LiveFacts live = new LiveFacts();
  private final Trial trial;
  private final Path logFile;
  private final Writer log;
  private final Writer facts;
  private int inputs;
  private @Nullable String firing;

  /** Creates a recorder that leaves some fields out, each named as {@code Type.field}. */
  Recorder(Trial trial, Path logFile, List<String> ignored) throws IOException {
    this.trial = trial;
    this.logFile = logFile;
    text = new FactText(names, ignored);
    log = Files.newBufferedWriter(logFile);
    facts = Files.newBufferedWriter(factsFile(logFile));
  }

  void listenTo(KieSession session) {
    session.addEventListener(this);
    session.addEventListener(live);
    session.addEventListener(
        new DefaultRuleRuntimeEventListener() {
          @Override
          public void objectInserted(ObjectInsertedEvent event) {
            Object fact = event.getObject();
            String value = text.value(fact);
            names.put(fact, event.getRule() == null ? "#" + ++inputs : value);
            if (event.getRule() == null) {
              write(facts, value);
            }
          }
        });
  }

  /** Returns the file that describes the facts from outside, the n-th on line n. */
  static Path factsFile(Path logFile) {
    return logFile.resolveSibling(logFile.getFileName() + ".facts");
  }

  @Override
  public void beforeMatchFired(BeforeMatchFiredEvent event) {
    String rule =
        event.getMatch().getRule().getPackageName() + "." + event.getMatch().getRule().getName();

    firings++;
    StringBuilder line =
        new StringBuilder(event.getMatch().getRule().getName().replaceAll("\\s", " "))
            .append('\t')
            .append(event.getMatch().getRule().getPackageName());
    List<Object> matched = factsOf(event.getMatch());
    matched.forEach(fact -> line.append('\t').append(text.nameOrValue(fact)));
    firing = line.toString();
    write(log, firing);
    byRule.put(
        rule, byRule.getOrDefault(rule, Trial.RuleFirings.NONE).then(FiringLogs.hash(firing)));
    if (firings == trial.limit()) {
      atLimit =
          new Comparison.Firing(
              event.getMatch().getRule().getName(), matched.stream().map(this::asItIsNow).toList());
    }
  }

  /** A rewrite may reorder the patterns, so its facts go by type, and within a type by binding. */
  private List<Object> factsOf(Match match) {
    Stream<Object> all =
        match.getObjects().stream().filter(fact -> !(fact instanceof org.drools.base.InitialFact));
    if (!trial.rewritten()) {
      return all.toList();
    }
    Map<Object, String> bindings = new IdentityHashMap<>();
    ((RuleImpl) match.getRule())
        .getDeclarations()
        .forEach(
            (name, declaration) -> {
              if (declaration.isPatternDeclaration()
                  && name.startsWith("$")
                  && match.getDeclarationIds().contains(name)) {
                bindings.merge(match.getDeclarationValue(name), name, ObjectUtils::min);
              }
            });
    return all.sorted(
            Comparator.comparing((Object fact) -> fact == null ? "" : fact.getClass().getName())
                .thenComparing(fact -> bindings.getOrDefault(fact, "~")))
        .toList();
  }

  private String asItIsNow(@Nullable Object fact) {
    String name = fact == null ? "" : names.getOrDefault(fact, "");
    return StringUtils.abbreviate(
        (name.startsWith("#") ? name + " " : "") + (fact == null ? "null" : text.value(fact)), 500);
  }

  @Override
  public void afterMatchFired(AfterMatchFiredEvent event) {
    firing = null;
  }

  /** Returns the line of the firing that has begun and not ended, if there is one. */
  @Nullable String firing() {
    return firing;
  }

  /**
   * Writes the facts and globals that the session has now.
   *
   * @param ordered whether the order within a list counts
   */
  void writeFinalState(KieSession session, boolean ordered) throws IOException {
    text.freeze(ordered);
    List<String> lines = new ArrayList<>();
    for (FactHandle handle : live.handles) {
      Object fact = handle.getObject();
      String name = text.nameOrValue(fact);
      String type = fact.getClass().getSimpleName();
      lines.add(
          FinalState.line(
              name.startsWith("#") ? name + " " + type : "the inserted " + name,
              text.parts(fact, type)));
    }
    for (String global : session.getGlobals().getGlobalKeys()) {
      String name = "global " + global;
      lines.add(FinalState.line(name, text.parts(session.getGlobals().get(global), name)));
    }
    try (Writer out = Files.newBufferedWriter(FinalState.fileOf(logFile))) {
      lines.stream().sorted().forEach(line -> write(out, line));
    }
  }

  /** Returns a checksum per field, of the values that have been written. */
  Map<String, Long> fields() {
    return text.checksums;
  }

  private static void write(Writer out, String line) {
    try {
      // Through bytes, which replaces half a surrogate pair.
      out.append(new String(line.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8))
          .append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (log;
        facts) {
      log.flush();
    }
  }
}
