package dev.corgi.compare.workload;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.input.Names;
import java.util.List;
import java.util.stream.Stream;

/** The workloads of the benchmark, by name. */
public final class Workloads {
  private static final List<Workload> ALL =
      Stream.of(
              Joins.workloads(),
              Loose.workloads(),
              puzzles(),
              Constructs.workloads(),
              Dense.workloads(),
              Requests.workloads(),
              Everyday.workloads(),
              Assorted.workloads(),
              LargeRuleBase.workloads())
          .flatMap(List::stream)
          .toList();

  private Workloads() {}

  private static List<Workload> puzzles() {
    return List.of(
        new Workload("greedy", Family.PUZZLES, 128, Drl.read("greedy"), Manners::greedy),
        new Workload("waltz", Family.PUZZLES, 50, Drl.read("waltz"), Waltz::new),
        new Workload("sudoku", Family.PUZZLES, 10, Drl.read("sudoku"), Sudoku::new));
  }

  public static List<Workload> all() {
    return ALL;
  }

  /** Returns the names of the families, and then those of the workloads. */
  public static List<String> names() {
    return Stream.concat(
            Stream.of(Family.values()).map(Family::label), ALL.stream().map(Workload::name))
        .toList();
  }

  /** Returns the workloads that are named, singly or by family, each once. */
  public static List<Workload> select(List<String> names) {
    return names.stream().flatMap(Workloads::members).distinct().toList();
  }

  private static Stream<Workload> members(String name) {
    List<Workload> family =
        ALL.stream().filter(workload -> workload.family().label().equals(name)).toList();
    return family.isEmpty() ? Stream.of(named(name)) : family.stream();
  }

  public static Workload named(String name) {
    return ALL.stream()
        .filter(workload -> workload.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInput(
                    "There is no workload \"" + name + "\". " + Names.suggest(name, names())));
  }
}
