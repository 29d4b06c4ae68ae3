package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.Message;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieContainer;

/** Compiles the user's rules. */
final class RuleBuilder {
  private RuleBuilder() {}

  static KieBase build(Inputs inputs, Consumer<String> notes) {
    RuleFiles rules = new RuleFiles(inputs.encoding(), notes);
    inputs.rules().forEach(path -> rules.add(Path.of(path)));
    KieBuilder builder = builder(rules);
    List<Message> errors = errors(builder, inputs.compiler(), rules);
    if (!errors.isEmpty()) {
      // The executable model reports lines of the Java that it generates.
      List<Message> classic =
          inputs.compiler() == Compiler.CLASSIC
              ? errors
              : errors(builder(rules), Compiler.CLASSIC, rules);
      throw new BadInput(
          RuleErrors.describe(classic.isEmpty() ? errors : classic, rules.files)
              + (classic.isEmpty()
                  ? "\nThe classic compiler accepts these rules: try --compiler classic."
                  : ""));
    }
    KieBase base =
        choose(
            KieServices.get().newKieContainer(builder.getKieModule().getReleaseId()),
            inputs.kieBase());
    if (base.getKiePackages().stream().allMatch(pack -> pack.getRules().isEmpty())) {
      throw new BadInput(
          String.join(", ", inputs.rules()) + ": no rules found. Check that the file is complete.");
    }
    return base;
  }

  private static List<Message> errors(KieBuilder builder, Compiler compiler, RuleFiles rules) {
    try {
      return builder.buildAll(compiler.project()).getResults().getMessages(Message.Level.ERROR);
    } catch (RuntimeException | StackOverflowError e) {
      throw blame(rules, e);
    }
  }

  private static KieBuilder builder(RuleFiles rules) {
    KieFileSystem project = KieServices.get().newKieFileSystem();
    if (rules.kmodule != null) {
      project.writeKModuleXML(rules.kmodule);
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
            + ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("")
            + "). Check the file, and --classpath.");
  }

  private static KieBase choose(KieContainer container, @Nullable String name) {
    Collection<String> names = container.getKieBaseNames();
    if (name != null && !names.contains(name)) {
      throw new BadInput(
          "--kiebase: there is no KieBase \"" + name + "\". " + Names.suggest(name, names));
    }
    String chosen =
        name != null
            ? name
            : names.stream()
                .filter(each -> names.size() == 1 || container.getKieBaseModel(each).isDefault())
                .findFirst()
                .orElseThrow(
                    () ->
                        new BadInput(
                            "The kjar has no default KieBase. Choose one of "
                                + names
                                + " with --kiebase."));
    return container.getKieBase(chosen);
  }
}
