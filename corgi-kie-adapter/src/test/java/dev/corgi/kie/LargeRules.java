package dev.corgi.kie;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Writes random rules: two variables over many facts, what thins their pairs out, and the Cs. */
final class LargeRules {
  private final Random random;

  LargeRules(int seed) {
    random = new Random(seed * 104_729L);
  }

  /** Returns one rule, or two that share their joins. The action takes the text of a match. */
  String write(String action) {
    if (random.nextInt(3) == 0) {
      String outer = pick("", "", "$a");
      List<String> steps = prefix("$p", "$q", outer);
      steps.add(steps.size() - (random.nextInt(5) == 0 ? 1 : 0), last("$p", "$q", outer));
      String group =
          pick("not (%s)", "exists (%s)", "accumulate(%s; $n : count(1); $n %% 2 == 1)")
              .formatted(String.join(" and ", steps));
      return rule("r", "$a : A(id < 3) $b : B(id == $a.id) " + group, action);
    }
    List<String> steps = prefix("$a", "$b", "");
    String other =
        random.nextInt(3) == 0
            ? rule("s", String.join(" ", steps) + " " + last("$a", "$b", ""), action)
            : "";
    steps.add(steps.size() - (random.nextInt(5) == 0 ? 1 : 0), last("$a", "$b", ""));
    return rule("r", String.join(" ", steps), action) + other;
  }

  private static String rule(String name, String conditions, String action) {
    return "rule %s when %s then %s end "
        .formatted(name, conditions, action.formatted("\"" + name + "\" + $a + $b"));
  }

  private List<String> prefix(String first, String second, String outer) {
    List<String> steps = new ArrayList<>();
    steps.add(first + " : A(" + some(4, outer) + ")");
    if (random.nextInt(4) == 0) {
      steps.add(group("B", relation(first)));
    }
    steps.add(second + " : B(" + some(2, first) + ")");
    steps.add(
        pick(
            "eval((%s.getId() + %s.getX()) %% 37 == 0)".formatted(first, second),
            "exists A(id == %s.x + %s.x + 60)".formatted(first, second),
            "A(id == %s.id, x == %s.x)".formatted(first, second),
            "B(id == %s.x, x < %s.kind)".formatted(first, second),
            group("A", relation(first) + ", " + relation(second)),
            group("A", relation(second))));
    return steps;
  }

  private String last(String first, String second, String outer) {
    List<String> relations =
        new ArrayList<>(
            List.of(some(2, first), some(2, second), some(2, outer), some(4, pick(first, second))));
    relations.removeIf(String::isEmpty);
    String constraints = String.join(", ", relations);
    return random.nextInt(3) == 0 ? group("C", constraints) : "C(" + constraints + ")";
  }

  private String group(String type, String constraints) {
    return pick("not %s(%s)", "exists %s(%s)", "Long(this == 1) from accumulate(%s(%s), count(1))")
        .formatted(type, constraints);
  }

  private String some(int odds, String variable) {
    return !variable.isEmpty() && random.nextInt(odds) == 0 ? relation(variable) : "";
  }

  private String relation(String variable) {
    return pick(
            "band == %s.band",
            "kind == %s.kind",
            "band == %s.kind",
            "kind == %s.band",
            "x == %s.id",
            "x == %s.x + 1",
            "x > %s.x",
            "id <= %s.x",
            "kind != %s.kind",
            "(x + %s.id) %% 11 == 0")
        .formatted(variable);
  }

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }
}
