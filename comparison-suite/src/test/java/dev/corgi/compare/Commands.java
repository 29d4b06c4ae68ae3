package dev.corgi.compare;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Runs the jar in a folder outside the project. */
@Execution(ExecutionMode.CONCURRENT)
abstract class Commands {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  @TempDir Path folder;

  record Run(int code, String out, String err) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(out);
    }
  }

  Run start(List<String> program, String arguments) throws Exception {
    List<String> command = new ArrayList<>(program);
    Arrays.stream(arguments.split(" "))
        .map(word -> word.replace("ROOT", ROOT.toString()))
        .forEach(command::add);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("err").toFile());
    builder.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Run(
        process.waitFor(),
        out,
        Files.readString(folder.resolve("err")).replaceAll("Picked up .*\n", ""));
  }

  Run corgi(String arguments) throws Exception {
    return start(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-jar",
            ROOT.resolve("comparison-suite/target/corgi.jar").toString()),
        arguments);
  }

  String page(String command) throws IOException {
    return Files.readString(folder.resolve("corgi-results/" + command + ".html"));
  }
}
