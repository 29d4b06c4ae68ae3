package dev.corgi.compare.fork;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** The main class of a forked JVM. It ends when its standard input does. */
public final class Worker {
  static final String RESULT = "corgi-result ";
  static final String BAD_INPUT = "corgi-bad-input ";
  static final String FAILURE = "corgi-failure ";
  static final int OUT_OF_MEMORY = 3;
  static final ObjectMapper JSON = new ObjectMapper();

  private Worker() {}

  public static void main(String[] args) throws IOException {
    PrintStream parent = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    // What rules print would be taken for an answer, and would be timed.
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    System.setErr(System.out);
    ExecutorService tasks = Executors.newSingleThreadExecutor();
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] request = line.split(" ", 2);
      tasks.execute(() -> parent.println("\n" + answer(request[0], request[1])));
    }
    Runtime.getRuntime().halt(0);
  }

  private static String answer(String type, String task) {
    try {
      Object result =
          ((Task<?>) JSON.readValue(task, Class.forName(type).asSubclass(Task.class))).run();
      return RESULT + JSON.writeValueAsString(result);
    } catch (BadInput e) {
      return BAD_INPUT + JSON.valueToTree(e.getMessage());
    } catch (Throwable e) {
      Throwable root = ExceptionUtils.getRootCause(e);
      if (root instanceof OutOfMemoryError) {
        Runtime.getRuntime().halt(OUT_OF_MEMORY);
      }
      return FAILURE + JSON.valueToTree(Failures.describe(e));
    }
  }
}
