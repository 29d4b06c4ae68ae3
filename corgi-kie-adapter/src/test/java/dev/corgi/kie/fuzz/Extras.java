package dev.corgi.kie.fuzz;

import dev.corgi.kie.Compiler;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * The pieces of DRL that a recipe adds to the rules of one rule base. It draws from a generator of
 * its own, so that a new feature leaves the seeds of {@link Recipe#BASIC} as they are.
 */
final class Extras {
  private static final List<String> OPERATORS = List.of("==", "==", "!=", "<", "<=", ">", ">=");

  private final Recipe recipe;
  private final Random random;
  private final Random late;

  /** The executable model does not compile a salience that reads more than two variables. */
  private final int mostTerms;

  private final boolean grouped;

  Extras(Recipe recipe, int ruleBase) {
    this.recipe = recipe;
    mostTerms = Generator.compilerOf(ruleBase) == Compiler.MODEL ? 2 : 4;
    random = new Random(new SplittableRandom(ruleBase).split().nextLong());
    late = new Random(new SplittableRandom(~ruleBase).nextLong());
    grouped = draws(Feature.ACTIVATION_GROUPS, 8);
  }

  /** Decides to use a feature once in so many times, if the recipe has it. */
  boolean draws(Feature feature, int oneIn) {
    return random.nextInt(oneIn) == 0 && recipe.has(feature);
  }

  /** The same from another generator, so that the seeds of the other features stay as they are. */
  boolean drawsLate(Feature feature, int oneIn) {
    return late.nextInt(oneIn) == 0 && recipe.has(feature);
  }

  boolean keyed() {
    return recipe.keyed();
  }

  /** Decides whether a rule's first pattern takes the facts of one key only. */
  boolean narrows() {
    return keyed() && random.nextBoolean();
  }

  /** Binding the key makes Drools watch it, even where only a nested group reads it. */
  String keyBinding(String fact) {
    return recipe.equals(Recipe.BASIC) ? "" : ", " + fact + "k : key";
  }

  /** Returns a constraint on an earlier fact or number, or null to leave it to the basic ones. */
  String constraint(String fact, String number) {
    List<String> forms;
    if (draws(Feature.MUTABLE_KEYS, 10)) {
      forms = List.of("tag == #f.tag", "tag == #f.tag", "tag != #f.tag", "key #o #fk");
    } else if (draws(Feature.NESTED_OBJECTS, 12)) {
      forms = List.of("nested.v #o #f.nested.v", "nested.v #o #n", "i #o #f.nested.v");
    } else if (draws(Feature.COLLECTIONS, 12)) {
      forms =
          List.of(
              "numbers.size() #o #f.numbers.size()",
              "numbers.size #o #n",
              "numbers not contains #n",
              "numbers #e #f.numbers",
              "i memberOf #f.numbers");
    } else if (draws(Feature.DATES, 12)) {
      forms =
          List.of(
              "date #o #f.date",
              "date.time #o #f.date.time",
              "day #o #f.day",
              "stamp != #f.stamp",
              "(stamp == #f.date || j < 0)");
    } else if (draws(Feature.SUBCLASS_KEYS, 12)) {
      forms =
          List.of(
              "issued #o #f.issued",
              "issued == #f.issued",
              "stamp < #f.date",
              "date >= #f.stamp",
              "code #e #f.code",
              "code == #f.code");
    } else if (draws(Feature.NAN, 14)) {
      forms = List.of("odd #o #f.odd", "odd #o #f.real", "real #o #f.odd", "ratio #o #f.ratio");
    } else if (drawsLate(Feature.COMPUTED_KEYS, 5)) {
      forms =
          List.of(
              "i - 1 #o #n",
              "j + i #o #n * 2",
              "i - #n #o 1",
              "Math.abs(j - #n) < 2",
              "name.equals(#f.name)",
              "name.equalsIgnoreCase(#f.text)",
              "java.util.Objects.equals(text, #f.text)",
              "day #o #f.day.plusDays(1)",
              "day.isAfter(#f.day)",
              "money.compareTo(#f.money) #o 0",
              "real * 2 #o #f.real",
              "stamp.before(#f.issued)",
              "#f.numbers.contains(i)",
              "(boxed == #f.boxed || name == #f.name)",
              "j in (#n, #f.i)");
    } else {
      return null;
    }
    return pick(forms)
        .replace("#f", fact)
        .replace("#n", number)
        .replace("#o", pick(OPERATORS))
        .replace("#e", pick(List.of("==", "!=")));
  }

  /** Returns what keeps each side of a loose join so small that Phreak can store their product. */
  String few() {
    return recipe.facts() > 400 ? ", key < 40" : "";
  }

  /** Returns the constraints of a pattern that few pairs of two earlier facts pass. */
  String closing(String first, String second) {
    List<String> forms =
        keyed()
            ? List.of(
                "key == #ak, key == #bk",
                "key == #bk, i == #ai, name == #a.name",
                "key == #ak, wide == #b.wide, text == #b.text",
                "key == #ak, key > #bk - 2, key <= #bk")
            : List.of("i == #ai, j == #bi", "i == #bi, j != #ai", "j == #ai, i <= #bi", "i == #ai");
    return pick(forms).replace("#a", first).replace("#b", second);
  }

  /** Returns an eval that joins a fact to an earlier one. */
  String evalAfter(String earlier, String fact) {
    return "\neval(%si %s %s.getI() + 1)"
        .formatted(fact, OPERATORS.get(late.nextInt(OPERATORS.size())), earlier);
  }

  /** Returns a rule's activation group, or else the one that it has so far. */
  String activationGroup(String otherwise) {
    return grouped && random.nextInt(3) > 0
        ? "activation-group \"" + pick(List.of("x", "x", "y")) + "\"\n"
        : otherwise;
  }

  String salience(List<String> facts) {
    StringBuilder sum = new StringBuilder(term(pick(facts)));
    for (String fact : facts.subList(Math.max(0, facts.size() - mostTerms + 1), facts.size())) {
      if (random.nextInt(3) > 0) {
        sum.append(pick(List.of(" + ", " + ", " - "))).append(term(fact));
      }
    }
    return "salience(" + sum + ")\n";
  }

  private String term(String fact) {
    return fact + pick(List.of("i", ".getI()", ".getId()"));
  }

  /** Returns statements that follow the recording of a firing. */
  List<String> actions(List<String> changeable, List<String> shown) {
    List<String> actions = new ArrayList<>();
    for (String value : shown) {
      if (value.startsWith("$r") && recipe.has(Feature.KEPT_RESULTS)) {
        actions.add("t.keep(" + value + ");\n");
      }
    }
    if (draws(Feature.CLEARING, 24)) {
      actions.add("if (t.acts()) { t.mayClear(%d); }\n".formatted(random.nextInt(60)));
    }
    if (changeable.isEmpty()) {
      return actions;
    }
    if (draws(Feature.MUTABLE_KEYS, 8)) {
      actions.add(
          "if (t.acts()) { modify(%s) { setKey(t.nextKey(%1$s.getKey())) }; }\n"
              .formatted(pick(changeable)));
    }
    if (random.nextInt(8) == 0 && recipe.changesInPlace()) {
      actions.add(change("change", changeable));
    }
    if (draws(Feature.SETTERS, 3)) {
      actions.add(change("changeSilently", changeable));
    }
    if (draws(Feature.THROWING, 6)) {
      actions.add("t.mayRefuse(" + pick(changeable) + ");\n");
    }
    return actions;
  }

  private String change(String method, List<String> facts) {
    return "if (t.acts()) { t.%s(%s, %d); }\n".formatted(method, pick(facts), random.nextInt(60));
  }

  /** Returns the queries that some rules call, and what else the rule base needs. */
  List<List<String>> support(List<List<String>> rules) {
    List<List<String>> support = new ArrayList<>();
    if (rules.toString().contains("mayClear") || draws(Feature.CLEARING, 6)) {
      // Drools supports clearing only in a KieBase that has agenda groups.
      support.add(List.of("rule idle agenda-group \"g\" when String() then end\n"));
    }
    // Phreak scans every candidate for an unbound argument, whatever other keys there are.
    String few = keyed() ? "key < 14, " : "";
    if (rules.toString().contains("pair(")) {
      support.add(
          List.of(
              "query pair(A a, B b)\n",
              "a := A($i : i, $k : key) b := B(%si %s $i)\n"
                  .formatted(keyed() ? few + "key == $k, " : "", pick(OPERATORS)),
              random.nextInt(3) == 0 ? "not C(key == $k, j == $i)\n" : "",
              "end\n"));
    }
    if (rules.toString().contains("near(")) {
      support.add(
          List.of(
              "query near(int k, int n, B b)\n",
              "b := B(%skey == k, i %s n)\n".formatted(few, pick(OPERATORS)),
              random.nextInt(3) == 0 ? "exists C(key == k, j != n)\n" : "",
              "end\n"));
    }
    return support;
  }

  static boolean callsQueries(String drl) {
    return drl.contains("pair($") || drl.contains("near($");
  }

  String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
