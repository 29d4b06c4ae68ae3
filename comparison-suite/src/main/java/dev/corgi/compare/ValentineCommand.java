package dev.corgi.compare;

import dev.corgi.compare.benchmark.ValentineSweeps;
import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.report.Results;
import dev.corgi.compare.workload.Valentine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "valentine",
    description = "Runs the paper's Valentine workload on CORGI, Phreak, Evrete and CLIPS.",
    footer = {
      "%nExamples:",
      "  corgi valentine",
      "  corgi valentine --reading prose --sizes 50,500,5000 --no-peers"
    })
final class ValentineCommand implements Callable<Integer> {
  private static final int MOST_VALENTINES = 20;

  @Option(
      names = "--valentines",
      paramLabel = "N",
      description = "Sweep from 1 to N Valentines at 50 facts (default: ${DEFAULT-VALUE}).")
  private int valentines = 5;

  @Option(
      names = "--sizes",
      paramLabel = "FACTS",
      split = ",",
      defaultValue = "50,100,200,400,1000,5000,50000",
      description =
          "The sizes of the second sweep, in multiples of 50 (default: ${DEFAULT-VALUE}).")
  private List<Integer> sizes = new ArrayList<>();

  @Option(
      names = "--size-valentines",
      paramLabel = "N",
      description = "The Valentines of the second sweep (default: ${DEFAULT-VALUE}).")
  private int sizeValentines = 2;

  @Option(
      names = "--all-matches",
      paramLabel = "N",
      description = "Also fire every match of 1 to N Valentines (default: ${DEFAULT-VALUE}).")
  private int allValentines = 3;

  @Option(
      names = "--reading",
      paramLabel = "NAME",
      description = "paper (the default) for the author's script, or prose for the paper's story.")
  private Valentine.Reading reading = Valentine.Reading.PAPER;

  @Option(
      names = "--compiler",
      paramLabel = "NAME",
      description = "model (the default) for the executable model, or classic.")
  private Compiler compiler = Compiler.MODEL;

  @Option(names = "--no-peers", description = "Leave Evrete and CLIPS out.")
  private boolean noPeers;

  @Mixin private CapOptions caps = new CapOptions(8);
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    for (int size : sizes) {
      if (Main.within("--sizes", size, 50, 100_000_000) % 50 != 0) {
        throw new BadInput(
            "--sizes has " + size + ". Use multiples of 50, as the paper's 50 facts are repeated.");
      }
    }
    output.check();
    Results results =
        ValentineSweeps.run(
            new ValentineSweeps.Plan(
                Main.within("--valentines", valentines, 1, MOST_VALENTINES),
                sizes,
                Main.within("--size-valentines", sizeValentines, 1, MOST_VALENTINES),
                Main.within("--all-matches", allValentines, 0, MOST_VALENTINES),
                reading,
                compiler,
                caps.caps(),
                !noPeers));
    return output.publish(results);
  }
}
