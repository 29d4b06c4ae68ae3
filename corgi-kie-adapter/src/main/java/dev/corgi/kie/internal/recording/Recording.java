package dev.corgi.kie.internal.recording;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What this JVM has seen for one value of {@code corgi.report}. It is written a few seconds after a
 * change and when the JVM ends, so no KieSession needs to be disposed of, or waits for a disk.
 */
public final class Recording {
  /** The version of the file. Within a version, fields are only ever added. */
  private static final int VERSION = 1;

  /** A record takes about 1 KB of heap, and 0.5 KB on disk. */
  public static final int MOST_RULES = 50_000;

  private static final int MOST_PROBLEMS = 16;
  private static final long DELAY_NANOS = 3_000_000_000L;

  private static final Map<String, Recording> BY_FOLDER = new ConcurrentHashMap<>();
  private static final AtomicBoolean HOOKED = new AtomicBoolean();

  private final String id = UUID.randomUUID().toString();
  private final long began = System.currentTimeMillis();
  private final @Nullable RecordingFile file;
  private final Map<List<String>, RuleRecord> rules = new ConcurrentHashMap<>();
  private final Map<String, LongAdder> sessions = new ConcurrentHashMap<>();
  private final Set<String> problems = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean due = new AtomicBoolean();
  private volatile String drools = "";

  private Recording(String folder) {
    file = folder.isEmpty() ? null : new RecordingFile(folder, "corgi-" + id + ".json");
    if (file != null && HOOKED.compareAndSet(false, true)) {
      try {
        Runtime.getRuntime().addShutdownHook(thread(Recording::writeAll));
      } catch (IllegalStateException | SecurityException e) {
        HOOKED.set(false);
        problem("A JVM could not write its recording as it ended, so its last seconds may lack.");
      }
    }
  }

  /** Returns the recording for a folder. That of the empty string logs, and writes no file. */
  public static Recording in(String folder) {
    return BY_FOLDER.computeIfAbsent(folder, Recording::new);
  }

  /** Writes every recording that has changed. Until the next change no folder is touched again. */
  public static void writeAll() {
    BY_FOLDER.values().forEach(Recording::write);
  }

  /** Returns the package and name of each rule that this JVM has recorded. */
  public static List<List<String>> ruleNames() {
    return BY_FOLDER.values().stream()
        .flatMap(recording -> recording.rules.keySet().stream())
        .distinct()
        .sorted(Comparator.comparing(List::toString))
        .toList();
  }

  /** Adds up what all recordings of this JVM have of a rule. */
  public static Counts countsOf(String packageName, String name) {
    return BY_FOLDER.values().stream()
        .flatMap(recording -> Stream.ofNullable(recording.rules.get(List.of(packageName, name))))
        .map(RuleRecord::counts)
        .reduce(Counts.NONE, Counts::plus);
  }

  /** Counts a KieSession under its value of {@code corgi.matcher}. */
  public void session(String mode, String droolsVersion) {
    sessions.computeIfAbsent(mode, first -> new LongAdder()).increment();
    drools = droolsVersion;
    changed();
  }

  /** Notes, in a sentence, something that concerns no one rule. */
  public void problem(String sentence) {
    if (problems.size() < MOST_PROBLEMS && problems.add(sentence)) {
      changed();
    }
  }

  public RuleRecord rule(String packageName, String name) {
    List<String> key = List.of(packageName, name);
    RuleRecord known = rules.get(key);
    if (known != null) {
      return known;
    } else if (rules.size() < MOST_RULES) {
      return rules.computeIfAbsent(key, absent -> new RuleRecord(packageName, name, this::changed));
    }
    problem("A JVM had more than " + MOST_RULES + " rules, and recorded only that many.");
    return new RuleRecord(packageName, name, () -> {});
  }

  private void changed() {
    if (file != null && !due.get() && due.compareAndSet(false, true)) {
      try {
        thread(this::writeLater).start();
      } catch (OutOfMemoryError | SecurityException noThread) {
        // It stays due, and is written when the JVM ends.
        problems.add("A JVM could start no thread, so it wrote its recording only as it ended.");
      }
    }
  }

  private void writeLater() {
    LockSupport.parkNanos(DELAY_NANOS);
    write();
  }

  /** Writes the file now, if anything has changed. */
  private synchronized void write() {
    if (file != null && due.getAndSet(false)) {
      file.replace(json().toString());
    }
  }

  private Json json() {
    Map<String, Long> counts = new TreeMap<>();
    sessions.forEach((mode, count) -> counts.put(mode, count.sum()));
    return new Json()
        .put("format", "corgi-recording")
        .put("version", VERSION)
        .put("id", id)
        .put("fromMillis", began)
        .put("toMillis", System.currentTimeMillis())
        .put("drools", drools)
        .put("sessions", counts)
        .put("problems", problems)
        .put(
            "rules",
            rules.entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getKey().toString()))
                .map(entry -> entry.getValue().json())
                .toList());
  }

  /** Makes a thread that holds on to nothing of the application's. */
  private static Thread thread(Runnable task) {
    Thread thread = new Thread(null, task, "corgi-report", 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(null);
    return thread;
  }
}
