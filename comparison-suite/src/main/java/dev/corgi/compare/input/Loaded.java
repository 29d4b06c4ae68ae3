package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;

/** The user's rules, compiled, and the way to give a session its facts. */
public final class Loaded {
  private static final Map<Inputs, Loaded> CACHE = new HashMap<>();

  private final List<String> notes = new ArrayList<>();
  private final Inputs inputs;
  private final RuleFiles rules;
  private final RuleBuilder.Built built;
  private final Globals globals;
  private final List<FactFile> files;
  private final @Nullable KieSessionConfiguration configuration;

  private Loaded(Inputs inputs) {
    this.inputs = inputs;
    rules = new RuleFiles(inputs.encoding(), notes::add);
    inputs.rules().forEach(path -> rules.add(Path.of(path)));
    built = RuleBuilder.build(rules, inputs, notes::add);
    FactTypes types = new FactTypes(built.base());
    globals = new Globals(inputs.globals(), built.base(), types, inputs.skipUnknownFields());
    globals.newValues();
    inputs.focus().forEach(this::requireGroup);
    if (inputs.scenario() != null) {
      newScenario(inputs.scenario());
    }
    files =
        inputs.facts().stream()
            .map(
                file ->
                    FactFile.read(
                        file, types, inputs.encoding(), inputs.skipUnknownFields(), notes::add))
            .toList();
    configuration = configure();
  }

  /** Events from a file need a clock that follows their timestamps, whatever kmodule.xml says. */
  private @Nullable KieSessionConfiguration configure() {
    Timeline timeline =
        new Timeline(
            built.base(), files.stream().flatMap(file -> file.checkedFacts().stream()).toList());
    if (!timeline.hasEvents()) {
      List<String> untimed = timeline.untimedTypes();
      if (!untimed.isEmpty()) {
        notes.add(
            "The KieBase is in cloud mode, so all events ("
                + String.join(", ", untimed)
                + ") were inserted at once, and none waits or expires. If your application uses"
                + " stream mode, give a META-INF/kmodule.xml with eventProcessingMode=\"stream\".");
      }
      return built.session();
    }
    KieSessionConfiguration own =
        built.session() != null ? built.session() : KieServices.get().newKieSessionConfiguration();
    own.setOption(ClockTypeOption.PSEUDO);
    notes.add(
        "The events were inserted in the order of their timestamps, which a pseudo clock"
            + " followed.");
    return own;
  }

  /** Reads inputs, once in this JVM. */
  public static Loaded of(Inputs inputs) {
    return CACHE.computeIfAbsent(inputs, Loaded::new);
  }

  public KieBase base() {
    return built.base();
  }

  /** Returns the rules and the queries. */
  public List<RuleImpl> rules() {
    return built.base().getKiePackages().stream()
        .flatMap(pack -> pack.getRules().stream())
        .map(RuleImpl.class::cast)
        .toList();
  }

  public RuleSources sources() {
    return new RuleSources(rules.files);
  }

  /** Returns what the user should know about how the files were read. */
  public List<String> notes() {
    return notes;
  }

  /** Creates a session as {@code kmodule.xml} describes it, on this JVM's matcher. */
  public KieSession newSession() {
    return built.base().newKieSession(configuration, null);
  }

  /**
   * Returns what fills one session, with new objects, as rules may change them. The scenario comes
   * last, because it may fire and dispose.
   */
  public Consumer<KieSession> newScript() {
    return newScript(true);
  }

  /** Likewise, but the rules fire between events only if asked to. */
  public Consumer<KieSession> newScript(boolean firing) {
    Map<String, @Nullable Object> values = globals.newValues();
    Timeline facts =
        new Timeline(
            built.base(), files.stream().flatMap(file -> file.newFacts().stream()).toList());
    Consumer<KieSession> scenario =
        inputs.scenario() == null ? session -> {} : newScenario(inputs.scenario());
    return session -> {
      // A method reference would bind to an interface that Drools before 10.1 does not have.
      values.forEach((name, value) -> session.setGlobal(name, value));
      facts.play(
          session,
          () -> {
            if (firing) {
              focus(session);
              session.fireAllRules();
            }
          });
      focus(session);
      scenario.accept(session);
    };
  }

  private void focus(KieSession session) {
    for (int i = inputs.focus().size() - 1; i >= 0; i--) {
      session.getAgenda().getAgendaGroup(inputs.focus().get(i)).setFocus();
    }
  }

  private void requireGroup(String name) {
    List<String> groups = rules().stream().map(RuleImpl::getAgendaGroup).distinct().toList();
    if (!groups.contains(name)) {
      throw new BadInput(
          "--focus: no rule is in an agenda group \""
              + name
              + "\". "
              + Names.suggest(name, groups));
    }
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
