package dev.corgi.compare.workload;

import dev.corgi.compare.report.Format;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import org.kie.api.runtime.KieSession;

/**
 * A drawing for waltz.drl: staircases of one to six steps, which rise to the left and are seen from
 * the front, above and right. The solids give each line its true label, which the rules must find.
 */
final class Waltz implements Job {
  private static final int MOST_STEPS = 6;
  private static final int STEP = 10;
  private static final int DEPTH = 4;

  private final List<Item> facts = new ArrayList<>();
  private final Set<String> truth = new HashSet<>();
  private final List<String> labels = new ArrayList<>();

  Waltz(int figures) {
    for (int figure = 0; figure < figures; figure++) {
      staircase(figure, 1 + figure % MOST_STEPS);
    }
  }

  private void staircase(int figure, int steps) {
    int left = figure * (MOST_STEPS + 1) * STEP;
    // The corners of the steps, from the foot to the top. The even ones are hollow.
    int top = 2 * steps;
    int[] front = new int[top + 1];
    int[] back = new int[top + 1];
    for (int corner = 0; corner <= top; corner++) {
      int x = left + (steps - corner / 2) * STEP;
      int y = (corner + 1) / 2 * STEP;
      front[corner] = point(x, y);
      back[corner] = point(x + DEPTH, y + DEPTH);
    }
    int base = point(left, 0);
    outline(figure, back[0], front[0]);
    outline(figure, front[0], base);
    outline(figure, base, front[top]);
    outline(figure, front[top], back[top]);
    for (int corner = 1; corner <= top; corner++) {
      outline(figure, back[corner], back[corner - 1]);
      line(figure, front[corner], front[corner - 1], "convex", "convex");
      if (corner < top) {
        String fold = corner % 2 == 0 ? "concave" : "convex";
        line(figure, front[corner], back[corner], fold, fold);
      }
    }
  }

  private int point(int x, int y) {
    int id = facts.size();
    facts.add(new Item.A().with(id, x, y));
    return id;
  }

  private void outline(int figure, int from, int to) {
    line(figure, from, to, "out", "in");
  }

  private void line(int figure, int from, int to, String near, String far) {
    // Sorted, so that the order of the ends gives no label away.
    facts.add(new Item.B().with(figure, Math.min(from, to), Math.max(from, to)));
    truth.add(from + " " + to + " " + near);
    truth.add(to + " " + from + " " + far);
  }

  @Override
  public void run(KieSession session, IntConsumer fire) {
    labels.clear();
    session.setGlobal("labels", labels);
    Job.inserting(facts, ALL).run(session, fire);
  }

  @Override
  public String outcome(Digest firings) {
    long right = labels.stream().distinct().filter(truth::contains).count();
    if (right != truth.size() || right != labels.size()) {
      throw new IllegalStateException(
          "The labelling is wrong: %d labels for %d ends of lines, and %d of them right."
              .formatted(labels.size(), truth.size(), right));
    }
    return "the true labels of " + Format.count(right / 2) + " lines in " + firings.unordered();
  }
}
