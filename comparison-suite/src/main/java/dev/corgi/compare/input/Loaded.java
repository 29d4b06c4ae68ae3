package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** The user's rules, compiled, and the way to give a session its facts. */
public final class Loaded {
  private static final Map<Inputs, Loaded> CACHE = new HashMap<>();

  private final List<String> notes = new ArrayList<>();
  private final KieBase base;
  private final List<FactFile> files;
  private final @Nullable String scenario;

  private Loaded(Inputs inputs) {
    base = RuleBuilder.build(inputs, notes::add);
    FactTypes types = new FactTypes(base);
    files =
        inputs.facts().stream()
            .map(file -> FactFile.read(file, types, inputs.encoding(), notes::add))
            .toList();
    scenario = inputs.scenario();
    if (scenario != null) {
      newScenario(scenario);
    }
  }

  /** Reads inputs, once in this JVM. */
  public static Loaded of(Inputs inputs) {
    return CACHE.computeIfAbsent(inputs, Loaded::new);
  }

  public KieBase base() {
    return base;
  }

  /** Returns what the user should know about how the files were read. */
  public List<String> notes() {
    return notes;
  }

  /** Returns what fills a session, with new objects, as rules may change them. */
  public Consumer<KieSession> newScript() {
    if (scenario != null) {
      return newScenario(scenario);
    }
    List<Object> facts = files.stream().flatMap(file -> file.newFacts().stream()).toList();
    return session -> facts.forEach(session::insert);
  }

  @SuppressWarnings("unchecked") // Erased; a consumer of something else fails at its first call.
  private static Consumer<KieSession> newScenario(String name) {
    try {
      if (Class.forName(name).getConstructor().newInstance() instanceof Consumer<?> consumer) {
        return (Consumer<KieSession>) consumer;
      }
      throw new BadInput("--scenario: " + name + " must implement Consumer<KieSession>.");
    } catch (ClassNotFoundException | LinkageError e) {
      throw new BadInput(
          "--scenario: cannot load "
              + name
              + " ("
              + e
              + "). Give its full name, and its folder or jar with --classpath.");
    } catch (InvocationTargetException e) {
      throw new BadInput("--scenario: the constructor of " + name + " threw " + e.getCause() + ".");
    } catch (ReflectiveOperationException e) {
      throw new BadInput(
          "--scenario: " + name + " must be public, with a public constructor without parameters.");
    }
  }
}
