package dev.corgi.compare.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Files in a folder, and the flags that go with them. */
public final class Given {
  public final List<String> facts = new ArrayList<>();
  public final List<String> globals = new ArrayList<>();
  public final List<String> focus = new ArrayList<>();
  public Compiler compiler = Compiler.CLASSIC;
  public String scenario;

  private final Path folder;

  public Given(Path folder) {
    this.folder = folder;
  }

  public Given file(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
    return this;
  }

  /** Adds JSON Lines, written with single quotes. */
  public Given facts(String json) throws IOException {
    facts.add(folder.resolve("facts.jsonl").toString());
    return file("facts.jsonl", json.replace('\'', '"'));
  }

  public Inputs inputs() {
    return new Inputs(
        List.of(folder.toString()),
        compiler,
        null,
        List.copyOf(facts),
        scenario,
        "windows-1252",
        false,
        List.copyOf(globals),
        List.copyOf(focus),
        "corgi");
  }
}
