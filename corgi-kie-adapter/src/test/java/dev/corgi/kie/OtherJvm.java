package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs a main class in a JVM of its own, for what Drools decides once or finds on the class path.
 */
public final class OtherJvm {
  private final List<String> classPath =
      new ArrayList<>(List.of(System.getProperty("java.class.path").split(File.pathSeparator)));
  private final List<String> options = new ArrayList<>();

  private final Map<String, String> variables = new HashMap<>();

  /** Puts a folder before all that the tests have. */
  public OtherJvm first(Path folder) {
    classPath.add(0, folder.toString());
    return this;
  }

  public OtherJvm withoutCorgi() throws Exception {
    Path adapter = Path.of(Corgi.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(classPath.removeIf(entry -> Path.of(entry).normalize().equals(adapter.normalize())))
        .isTrue();
    return this;
  }

  public OtherJvm variable(String name, String value) {
    variables.put(name, value);
    return this;
  }

  public OtherJvm property(String name, Object value) {
    options.add("-D" + name + "=" + value);
    return this;
  }

  /** Returns the lines that it prints and logs. It must end well. */
  public List<String> run(Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(options);
    command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath), main.getName()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(variables);
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.lines().toList();
  }
}
