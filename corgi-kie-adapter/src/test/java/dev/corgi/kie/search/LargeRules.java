package dev.corgi.kie.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Writes random rules that Phreak can hold for a hundred facts of each type. */
final class LargeRules {
  private final Random random;

  LargeRules(int seed) {
    random = new Random(seed * 104_729L);
  }

  /** Returns one rule, or two that share their joins. The action takes the text of a match. */
  String write(String action) {
    return random.nextBoolean() ? sparsePrefix(action) : rule("r", mixture(), action);
  }

  /** Any steps after two variables, each related to any variable before it. */
  private String mixture() {
    List<String> variables = new ArrayList<>(List.of("$a"));
    List<String> steps = new ArrayList<>(List.of("$a : " + type() + "()"));
    int second = random.nextInt(2);
    for (int i = 0, count = 2 + random.nextInt(3); i < count; i++) {
      if (i == second) {
        steps.add("$b : " + pattern(variables));
        variables.add("$b");
      } else {
        steps.add(step(variables, "$v" + i));
      }
    }
    // Only at the end, because Phreak loses matches where a nested group follows collect.
    if (random.nextInt(4) == 0) {
      steps.add("java.util.List(size %% 3 == 1) from collect(%s)".formatted(pattern(variables)));
    }
    return String.join(" ", steps);
  }

  private String step(List<String> variables, String name) {
    String pattern = pattern(variables);
    String earlier = pick(variables);
    List<String> inside = new ArrayList<>(variables);
    inside.add(name);
    return switch (random.nextInt(9)) {
      case 0, 1 -> {
        String join =
            "%s : %s(id == %s.x, %s)".formatted(name, type(), earlier, relations(variables));
        variables.add(name);
        yield join;
      }
      case 2, 3, 4 -> pick("not ", "exists ") + pattern;
      case 5 ->
          "%s (%s : C(%s) and %s)"
              .formatted(pick("not", "exists"), name, relations(variables), pattern(inside));
      case 6 -> "forall(%s : C(%s) %s)".formatted(name, relations(variables), pattern(inside));
      case 7 ->
          "accumulate(%s : %s; %ss : sum(%s.getX())) %s(x == %ss)"
              .formatted(name, pattern, name, name, type(), name);
      default ->
          "Integer(this < 30) from java.util.Arrays.asList(%s.getX(), %s.getId() + 9)"
              .formatted(earlier, pick(variables));
    };
  }

  private String pattern(List<String> variables) {
    return type() + "(" + relations(variables) + ")";
  }

  private String relations(List<String> variables) {
    String first = relation(pick(variables));
    return random.nextBoolean() ? first : first + ", " + relation(pick(variables));
  }

  private String type() {
    return pick("A", "B", "C");
  }

  /** Two variables over many facts, what thins their pairs out, and a step over the Cs. */
  private String sparsePrefix(String action) {
    if (random.nextInt(3) == 0) {
      String outer = pick("", "$a");
      List<String> steps = prefix("$p", "$q", outer);
      steps.add(steps.size() - (random.nextInt(5) == 0 ? 1 : 0), last("$p", "$q", outer));
      String group =
          pick("not (%s)", "exists (%s)", "accumulate(%s; $n : count(1); $n %% 2 == 1)")
              .formatted(String.join(" and ", steps));
      int outerFacts = outer.isEmpty() || random.nextBoolean() ? 3 : 25;
      return rule("r", "$a : A(id < " + outerFacts + ") $b : B(id == $a.id) " + group, action);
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
    steps.add(first + " : A(" + some(2, outer) + ")");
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
            "x >= %1$s.x, x < %1$s.x + 4",
            "id <= %s.x",
            "kind != %s.kind",
            "(x + %s.id) %% 11 == 0")
        .formatted(variable);
  }

  private String pick(String... options) {
    return pick(List.of(options));
  }

  private String pick(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }
}
