package dev.corgi.compare;

import dev.corgi.compare.benchmark.Bench;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Family;
import dev.corgi.compare.workload.Workload;
import dev.corgi.compare.workload.Workloads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bench",
    modelTransformer = BenchCommand.Listing.class,
    description = "Times CORGI and Phreak, on joins that blow up and on everyday rules.",
    footer = {
      "%nExamples:",
      "  corgi bench --quick",
      "  corgi bench requests --quick",
      "  corgi bench chain band --compiler classic",
      "  corgi bench --quick --scale 10 --engines corgi,floor"
    })
final class BenchCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "WORKLOAD",
      description = "Families of workloads or single ones, as listed below (default: all).")
  private List<String> names = new ArrayList<>();

  @Option(names = "--quick", description = "Shorter iterations, and the executable model alone.")
  private boolean quick;

  @Option(
      names = "--compiler",
      paramLabel = "NAME",
      split = ",",
      description = "model, classic or both (default: model,classic).")
  private List<Compiler> compilers = new ArrayList<>();

  @Option(
      names = "--engines",
      paramLabel = "NAME",
      split = ",",
      defaultValue = "corgi,phreak,floor",
      description = "The engines (default: ${DEFAULT-VALUE}).")
  private List<Contender> engines = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "N",
      description = "Multiply the size of each workload that has one by N.")
  private int scale = 1;

  @Mixin private CapOptions caps = new CapOptions(120);
  @Mixin private OutputOptions output;

  /** Lists the workloads in the help, family by family. */
  static final class Listing implements CommandLine.IModelTransformer {
    @Override
    public CommandLine.Model.CommandSpec transform(CommandLine.Model.CommandSpec command) {
      Stream<String> families =
          Stream.of(Family.values())
              .map(
                  family ->
                      "  "
                          + family.label()
                          + " ("
                          + family.title()
                          + ")%n    "
                          + WordUtils.wrap(
                              Workloads.select(List.of(family.label())).stream()
                                  .map(Workload::name)
                                  .collect(Collectors.joining(", ")),
                              90,
                              "%n    ",
                              false));
      command
          .usageMessage()
          .footer(
              Stream.of(
                      Stream.of("%nWorkloads, by family:"),
                      families,
                      Stream.of(command.usageMessage().footer()))
                  .flatMap(lines -> lines)
                  .toArray(String[]::new));
      return command;
    }
  }

  @Override
  public Integer call() {
    List<Workload> workloads = names.isEmpty() ? Workloads.all() : Workloads.select(names);
    List<Compiler> chosen =
        !compilers.isEmpty()
            ? compilers.stream().distinct().toList()
            : quick ? List.of(Compiler.MODEL) : List.of(Compiler.values());
    output.check();
    return output.publish(
        Bench.run(
            new Bench.Plan(
                workloads,
                chosen,
                engines.stream().distinct().toList(),
                Main.within("--scale", scale, 1, 1000),
                quick,
                caps.caps())));
  }
}
