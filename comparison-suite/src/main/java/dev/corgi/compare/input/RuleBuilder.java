package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.ClassPath;
import dev.corgi.compare.fork.Failures;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.drools.compiler.kproject.models.KieModuleModelImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieBaseConfiguration;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.Message;
import org.kie.api.builder.model.KieSessionModel;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSessionConfiguration;

/** Compiles the user's rules. */
final class RuleBuilder {
  /** A KieBase, and the settings of its sessions if {@code kmodule.xml} has any. */
  record Built(KieBase base, @Nullable KieSessionConfiguration session) {}

  private RuleBuilder() {}

  static Built build(RuleFiles rules, Inputs inputs, Consumer<String> notes) {
    inputs.compiler().part().require("The " + inputs.compiler().words());
    rules.files.stream()
        .filter(file -> file.type() == ResourceType.DTABLE)
        .findFirst()
        .ifPresent(table -> ClassPath.Part.DECISIONTABLES.require(table.name()));
    if (rules.kmodule != null) {
      ClassPath.Part.XML_SUPPORT.require(rules.kmodule.name());
    }
    KieBuilder builder = builder(rules);
    List<Message> errors = errors(builder, inputs.compiler(), rules);
    if (!errors.isEmpty()) {
      // The executable model reports lines of the Java that it generates.
      List<Message> classic =
          inputs.compiler() == Compiler.CLASSIC || !Compiler.CLASSIC.part().isPresent()
              ? errors
              : errors(builder(rules), Compiler.CLASSIC, rules);
      throw new BadInput(
          RuleErrors.describe(classic.isEmpty() ? errors : classic, rules.files)
              + (classic.isEmpty()
                  ? "\nThe classic compiler accepts these rules: try --compiler classic."
                  : "")
              + (rules.unbuilt.isEmpty()
                  ? ""
                  : "\nThe project in "
                      + rules.unbuilt.get(0).toAbsolutePath().normalize()
                      + " has no classes yet. Build it first."));
    }
    KieContainer container =
        KieServices.get().newKieContainer(builder.getKieModule().getReleaseId());
    String name = choose(container, inputs.kieBase());
    KieBase base = kieBase(container, name, rules, notes);
    if (base.getKiePackages().stream().allMatch(pack -> pack.getRules().isEmpty())) {
      throw new BadInput(
          String.join(", ", inputs.rules())
              + ": no rules found. Check that the file is complete"
              + (rules.kmodule == null
                  ? "."
                  : ", and the packages of \"" + name + "\" in kmodule.xml."));
    }
    Collection<KieSessionModel> sessions =
        container.getKieBaseModel(name).getKieSessionModels().values();
    return new Built(
        base,
        sessions.stream()
            .filter(
                session -> rules.kmodule != null && (sessions.size() == 1 || session.isDefault()))
            .min(Comparator.comparing(KieSessionModel::getType))
            .map(session -> container.getKieSessionConfiguration(session.getName()))
            .orElse(null));
  }

  /** Without a kmodule.xml, rules with a window can only have been written for stream mode. */
  private static KieBase kieBase(
      KieContainer container, String name, RuleFiles rules, Consumer<String> notes) {
    try {
      return container.getKieBase(name);
    } catch (RuntimeException e) {
      if (!Failures.cause(e).contains("only available in STREAM mode")) {
        throw e;
      } else if (rules.kmodule != null) {
        throw new BadInput(
            rules.kmodule.name()
                + ": the rules of \""
                + name
                + "\" need stream mode. Give it eventProcessingMode=\"stream\", or choose another"
                + " --kiebase.");
      }
    }
    notes.accept("The rules need stream mode, so they were built for it.");
    KieBaseConfiguration stream = KieServices.get().newKieBaseConfiguration();
    stream.setOption(EventProcessingOption.STREAM);
    return container.newKieBase(name, stream);
  }

  private static List<Message> errors(KieBuilder builder, Compiler compiler, RuleFiles rules) {
    try {
      return builder.buildAll(compiler.project()).getResults().getMessages(Message.Level.ERROR);
    } catch (RuntimeException | StackOverflowError | LinkageError e) {
      throw blame(rules, e);
    }
  }

  private static KieBuilder builder(RuleFiles rules) {
    KieFileSystem project = KieServices.get().newKieFileSystem();
    if (rules.kmodule != null) {
      try {
        KieModuleModelImpl.fromXML(rules.kmodule.xml());
      } catch (RuntimeException e) {
        throw new BadInput(
            rules.kmodule.name()
                + ": Drools cannot read this ("
                + Failures.cause(e)
                + "). Correct the XML.");
      }
      project.writeKModuleXML(rules.kmodule.xml());
    }
    rules.files.forEach(file -> write(project, file));
    return KieServices.get().newKieBuilder(project);
  }

  private static void write(KieFileSystem project, RuleFiles.RuleFile file) {
    project.write("src/main/resources/" + file.path(), file.bytes());
  }

  /** A damaged spreadsheet makes Drools throw, without saying which it was. */
  private static BadInput blame(RuleFiles rules, Throwable failure) {
    List<RuleFiles.RuleFile> suspects =
        rules.files.stream().filter(file -> file.type() == ResourceType.DTABLE).toList();
    String names =
        (suspects.isEmpty() ? rules.files : suspects)
            .stream().map(RuleFiles.RuleFile::name).limit(5).collect(Collectors.joining(", "));
    return new BadInput(
        names
            + ": Drools cannot build this ("
            + Failures.cause(failure)
            + "). Check the file, and --classpath.");
  }

  private static String choose(KieContainer container, @Nullable String name) {
    Collection<String> names = container.getKieBaseNames();
    if (name != null && !names.contains(name)) {
      throw new BadInput(
          "--kiebase: there is no KieBase \"" + name + "\". " + Names.suggest(name, names));
    }
    return name != null
        ? name
        : names.stream()
            .filter(each -> names.size() == 1 || container.getKieBaseModel(each).isDefault())
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInput(
                        "kmodule.xml has no default KieBase. Choose one of "
                            + names
                            + " with --kiebase."));
  }
}
