package dev.corgi.compare.workload;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntConsumer;
import org.kie.api.runtime.KieSession;

/** Puzzles for sudoku.drl, all in one session. The rules must find the one solution of each. */
final class Sudoku implements Job {
  private final List<Item> facts = new ArrayList<>();
  private final Map<Integer, Integer> solutions = new HashMap<>();
  private final Map<Integer, Integer> digits = new HashMap<>();

  Sudoku(int grids) {
    Random random = new Random(1);
    for (int grid = 0; grid < grids; grid++) {
      SudokuGrid puzzle = SudokuGrid.generate(random);
      for (int cell = 0; cell < SudokuGrid.CELLS; cell++) {
        int id = grid * SudokuGrid.CELLS + cell;
        facts.add(new Item.A().with(id, puzzle.clues()[cell], 0));
        solutions.put(id, puzzle.solution()[cell]);
      }
    }
    facts.addAll(Items.each(9, i -> new Item.B().with(i + 1, 0, 0)));
  }

  @Override
  public void run(KieSession session, IntConsumer fire) {
    digits.clear();
    session.setGlobal("digits", digits);
    Job.inserting(facts, ALL).run(session, fire);
  }

  @Override
  public String outcome(Digest firings) {
    if (!digits.equals(solutions)) {
      throw new IllegalStateException(
          "The grids are not solved: %d of %d cells are right."
              .formatted(
                  digits.entrySet().stream().filter(solutions.entrySet()::contains).count(),
                  solutions.size()));
    }
    return "the solutions of "
        + solutions.size() / SudokuGrid.CELLS
        + " grids in "
        + firings.unordered();
  }
}
