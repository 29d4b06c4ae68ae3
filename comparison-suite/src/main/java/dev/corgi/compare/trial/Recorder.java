package dev.corgi.compare.trial;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.runtime.KieSession;

/**
 * Writes a session's firings to a file, one per line: the rule and its facts, between tabs. A fact
 * from outside is named by its place in the input; any other by the values it was inserted with.
 */
final class Recorder extends DefaultAgendaEventListener implements AutoCloseable {
  final Map<String, Long> byRule = new TreeMap<>();
  long firings;

  private final Map<Object, String> names = new IdentityHashMap<>();
  private final FactText text;
  private final LiveFacts live = new LiveFacts();
  private final Writer log;
  private final Writer facts;
  private int inputs;
  private @Nullable String firing;

  /** Creates a recorder that leaves some fields out, each named as {@code Type.field}. */
  Recorder(Path logFile, List<String> ignored) throws IOException {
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
    byRule.merge(rule, 1L, Long::sum);
    firings++;
    StringBuilder line =
        new StringBuilder(event.getMatch().getRule().getName().replaceAll("\\s", " "))
            .append('\t')
            .append(event.getMatch().getRule().getPackageName());
    event.getMatch().getObjects().stream()
        .filter(fact -> !(fact instanceof org.drools.base.InitialFact))
        .forEach(fact -> line.append('\t').append(text.nameOrValue(fact)));
    firing = line.toString();
    write(log, firing);
  }

  @Override
  public void afterMatchFired(AfterMatchFiredEvent event) {
    firing = null;
  }

  /** Returns the line of the firing that has begun and not ended, if there is one. */
  @Nullable String firing() {
    return firing;
  }

  /** Returns a checksum of the values of the session's facts. */
  long checksum() {
    return live.handles.stream()
        .mapToLong(fact -> FiringLogs.hash(text.value(fact.getObject())))
        .sum();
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
