package dev.corgi.compare.fork;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A JVM that runs tasks one by one. After one that breaks a cap, the next gets a new JVM. */
public final class Fork implements AutoCloseable {
  private static final String END = "corgi-end";

  private final List<String> command = new ArrayList<>();
  private final Caps caps;
  private BlockingQueue<String> lines = new LinkedBlockingQueue<>();
  private @Nullable Process process;

  public Fork(Caps caps, List<String> moreClassPath) {
    this(caps, Stream.concat(ClassPath.own().stream(), moreClassPath.stream()).toList(), List.of());
  }

  /** Creates a JVM for the user's rules, with a value for {@code corgi.matcher}. */
  public Fork(Caps caps, ClassPath classPath, String matcher) {
    this(caps, classPath.entries(), List.of("-Dcorgi.matcher=" + matcher));
  }

  private Fork(Caps caps, List<String> classPath, List<String> lastFlags) {
    this.caps = caps;
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // With this collector and no dead space, the heap in use after a collection is what is live.
    command.addAll(
        List.of(
            caps.heapFlag(),
            "-XX:+UseSerialGC",
            "-XX:MarkSweepDeadRatio=0",
            "-XX:+ExitOnOutOfMemoryError",
            "-Dfile.encoding=UTF-8"));
    // A project's corgi.properties must not have these runs recorded among its own.
    command.add("-Dcorgi.report=");
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("corgi.") || name.startsWith("drools."))
        .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
    command.addAll(lastFlags);
    command.addAll(
        List.of("-cp", String.join(File.pathSeparator, classPath), Worker.class.getName()));
  }

  /**
   * Runs a task within the time cap.
   *
   * @throws BadInput if the task does
   */
  public <R> Answer<R> ask(Task<R> task, Class<R> type) {
    return ask(task, type, caps.seconds());
  }

  /** Runs a task that is no measurement, such as compiling rules, with a generous cap. */
  public <R> Answer<R> prepare(Task<R> task, Class<R> type) {
    return ask(task, type, Math.max(caps.seconds(), 600));
  }

  private <R> Answer<R> ask(Task<R> task, Class<R> type, long seconds) {
    try {
      Process worker = process != null ? process : start();
      String request =
          task.getClass().getName() + " " + Worker.JSON.writeValueAsString(task) + "\n";
      worker.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
      worker.getOutputStream().flush();
      long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
      String noise = "";
      while (true) {
        String line = lines.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        if (line == null) {
          close();
          return Answer.none(Status.TIMED_OUT, "");
        } else if (line.equals(END)) {
          int code = worker.waitFor();
          close();
          return code == Worker.OUT_OF_MEMORY
              ? Answer.none(Status.OUT_OF_MEMORY, "")
              : Answer.none(
                  Status.FAILED, ("the JVM ended with code " + code + ". " + noise).trim());
        } else if (line.startsWith(Worker.RESULT)) {
          return new Answer<>(Status.OK, payload(line, type), "");
        } else if (line.startsWith(Worker.BAD_INPUT)) {
          throw new BadInput(payload(line, String.class));
        } else if (line.startsWith(Worker.FAILURE)) {
          return Answer.none(Status.FAILED, payload(line, String.class));
        }
        noise = line.isBlank() ? noise : line;
      }
    } catch (IOException e) {
      close();
      return Answer.none(Status.FAILED, "cannot talk to the JVM: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted", e);
    }
  }

  private static <R> R payload(String line, Class<R> type) throws IOException {
    return Worker.JSON.readValue(line.substring(line.indexOf(' ') + 1), type);
  }

  private Process start() throws IOException {
    Process worker = new ProcessBuilder(command).redirectErrorStream(true).start();
    BlockingQueue<String> output = new LinkedBlockingQueue<>();
    Thread reader =
        new Thread(
            () -> {
              try {
                worker.inputReader(StandardCharsets.UTF_8).lines().forEach(output::add);
              } catch (UncheckedIOException closed) {
                output.add(String.valueOf(closed.getMessage()));
              }
              output.add(END);
            });
    reader.setDaemon(true);
    reader.start();
    lines = output;
    process = worker;
    return worker;
  }

  @Override
  public void close() {
    if (process != null) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
      process = null;
    }
  }
}
