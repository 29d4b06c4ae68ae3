package dev.corgi.compare.workload;

import dev.corgi.compare.input.Compiler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.drools.compiler.kie.builder.impl.InternalKieModule;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.KieModule;
import org.kie.api.builder.Message;

/**
 * A workload's rules, compiled once into a temporary file. A measuring JVM only loads them, so its
 * JIT is not still busy with the Java compiler when the clock starts.
 */
public record Kjar(String file) {
  private static final Map<List<Object>, Kjar> BUILT = new HashMap<>();
  private static final Map<Kjar, KieBase> LOADED = new HashMap<>();

  public static Kjar of(Compiler compiler, String drl) {
    return BUILT.computeIfAbsent(List.of(compiler, drl), key -> build(compiler, drl));
  }

  private static Kjar build(Compiler compiler, String drl) {
    KieServices kie = KieServices.get();
    KieFileSystem project =
        kie.newKieFileSystem()
            .generateAndWritePomXML(kie.newReleaseId("dev.corgi", "workload" + BUILT.size(), "1"))
            .write("src/main/resources/rules.drl", drl);
    KieBuilder builder = kie.newKieBuilder(project).buildAll(compiler.project());
    if (builder.getResults().hasMessages(Message.Level.ERROR)) {
      throw new IllegalStateException(
          "A workload does not compile: " + builder.getResults().getMessages().get(0));
    }
    try {
      Path file = Files.createTempFile("workload", ".jar");
      file.toFile().deleteOnExit();
      return new Kjar(
          Files.write(file, ((InternalKieModule) builder.getKieModule()).getBytes()).toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public KieBase load() {
    return LOADED.computeIfAbsent(
        this,
        key -> {
          KieServices kie = KieServices.get();
          KieModule module =
              kie.getRepository().addKieModule(kie.getResources().newFileSystemResource(file));
          return kie.newKieContainer(module.getReleaseId()).getKieBase();
        });
  }
}
