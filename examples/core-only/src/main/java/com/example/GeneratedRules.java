package com.example;

import static dev.corgi.core.Attribute.constant;
import static dev.corgi.core.Constraint.equal;
import static dev.corgi.core.Constraint.greater;
import static dev.corgi.core.Constraint.less;
import static dev.corgi.core.Constraint.notEqual;
import static dev.corgi.core.Constraint.or;

import dev.corgi.core.Attribute;
import dev.corgi.core.Constraint;
import dev.corgi.core.Query;
import dev.corgi.core.TimeLimitException;
import dev.corgi.core.Var;
import dev.corgi.core.WorkingMemory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Makes a thousand loose rules, as a learner would, and seeks a match of each in limited time. */
public final class GeneratedRules {
  private static final int FACTS = 20_000;
  private static final int RULES = 1_000;

  record Task(int owner, int start, int end) {}

  private GeneratedRules() {}

  /** Takes the time limit of a rule in milliseconds, which is 50 by default. */
  public static void main(String[] args) {
    Duration limit = Duration.ofMillis(args.length > 0 ? Long.parseLong(args[0]) : 50);
    Random random = new Random(1);
    WorkingMemory memory = new WorkingMemory();
    for (int i = 0; i < FACTS; i++) {
      int start = random.nextInt(1000);
      memory.insert(new Task(random.nextInt(50), start, start + 1 + random.nextInt(20)));
    }

    int matched = 0;
    int refuted = 0;
    List<Query> undecided = new ArrayList<>();
    long[] nanos = new long[RULES];
    for (int i = 0; i < RULES; i++) {
      Query rule = generate(random);
      long start = System.nanoTime();
      try {
        if (memory.first(rule, limit).isPresent()) {
          matched++;
        } else {
          refuted++;
        }
      } catch (TimeLimitException e) {
        undecided.add(rule);
      }
      nanos[i] = System.nanoTime() - start;
    }

    Arrays.sort(nanos);
    System.out.printf(
        "Rules: %d matched, %d have no match, %d ran out of time.%n",
        matched, refuted, undecided.size());
    System.out.printf(
        "Milliseconds a rule: median %.3f, longest %.1f.%n",
        nanos[RULES / 2] / 1e6, nanos[RULES - 1] / 1e6);
    undecided.stream().limit(3).forEach(rule -> System.out.println(rule.bound() + ": " + rule));
  }

  /** Returns two to five variables, each with one condition on an earlier one. */
  private static Query generate(Random random) {
    List<Var<Task>> tasks = new ArrayList<>(List.of(Var.of(Task.class, "t0")));
    List<Constraint> conditions = new ArrayList<>();
    for (int n = 1 + random.nextInt(4); n > 0; n--) {
      Var<Task> task = Var.of(Task.class, "t" + tasks.size());
      conditions.add(condition(task, tasks.get(random.nextInt(tasks.size())), random));
      tasks.add(task);
    }
    if (random.nextInt(4) == 0) {
      conditions.add(greater(start(tasks.get(0)), constant(random.nextInt(1100))));
    }
    return Query.of(tasks).where(conditions.toArray(Constraint[]::new));
  }

  private static Constraint condition(Var<Task> task, Var<Task> earlier, Random random) {
    return switch (random.nextInt(5)) {
      case 0 -> equal(owner(task), owner(earlier));
      case 1 -> notEqual(owner(task), owner(earlier));
      case 2 -> less(end(task), start(earlier));
      case 3 -> greater(start(task), end(earlier));
      default -> or(equal(start(task), end(earlier)), equal(end(task), start(earlier)));
    };
  }

  private static Attribute<Integer> owner(Var<Task> task) {
    return task.get("owner", Task::owner);
  }

  private static Attribute<Integer> start(Var<Task> task) {
    return task.get("start", Task::start);
  }

  private static Attribute<Integer> end(Var<Task> task) {
    return task.get("end", Task::end);
  }
}
