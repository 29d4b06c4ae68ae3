package dev.corgi.compare.workload;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A generated puzzle, row by row, with 0 for a blank. It can be solved by singles alone: a cell
 * with one digit left, or a digit with one cell left in a row, column or box. So it has one
 * solution.
 */
record SudokuGrid(int[] clues, int[] solution) {
  static final int CELLS = 81;

  /** The cells of each row, column and box. */
  private static final int[][] HOUSES =
      IntStream.range(0, 27)
          .mapToObj(
              house ->
                  IntStream.range(0, CELLS)
                      .filter(
                          cell ->
                              cell / 9 == house
                                  || 9 + cell % 9 == house
                                  || 18 + cell / 27 * 3 + cell % 9 / 3 == house)
                      .toArray())
          .toArray(int[][]::new);

  /** Fills a grid, and then blanks in random order every cell that singles can do without. */
  static SudokuGrid generate(Random random) {
    List<Integer> digits = shuffled(9, random);
    // Each row is the one above moved on by a box, and each band by one more cell.
    int[] solution =
        IntStream.range(0, CELLS)
            .map(cell -> 1 + digits.get((cell / 9 * 3 + cell / 27 + cell) % 9))
            .toArray();
    int[] clues = solution.clone();
    for (int cell : shuffled(CELLS, random)) {
      clues[cell] = 0;
      if (!yieldsToSingles(clues.clone())) {
        clues[cell] = solution[cell];
      }
    }
    return new SudokuGrid(clues, solution);
  }

  private static List<Integer> shuffled(int count, Random random) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(numbers, random);
    return numbers;
  }

  private static boolean yieldsToSingles(int[] grid) {
    boolean progress = true;
    while (progress) {
      progress = enterSingles(grid);
    }
    return IntStream.of(grid).allMatch(digit -> digit != 0);
  }

  private static boolean enterSingles(int[] grid) {
    int[] options = options(grid);
    boolean entered = false;
    for (int[] house : HOUSES) {
      int once = 0;
      int twice = 0;
      for (int cell : house) {
        twice |= once & options[cell];
        once |= options[cell];
      }
      for (int cell : house) {
        int forced = Integer.bitCount(options[cell]) == 1 ? options[cell] : options[cell] & ~twice;
        if (forced != 0) {
          grid[cell] = Integer.numberOfTrailingZeros(forced);
          entered = true;
        }
      }
    }
    return entered;
  }

  /** Returns for each blank a bit per digit that none of its houses has. */
  private static int[] options(int[] grid) {
    int[] options = IntStream.of(grid).map(digit -> digit == 0 ? 0b11_1111_1110 : 0).toArray();
    for (int[] house : HOUSES) {
      int taken = 0;
      for (int cell : house) {
        taken |= 1 << grid[cell];
      }
      for (int cell : house) {
        options[cell] &= ~taken;
      }
    }
    return options;
  }
}
