package dev.corgi.kie.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Writes one random rule or query. */
final class RuleWriter {
  private static final String[] ORDERS = {"<", "<=", ">", ">="};
  private static final String[] ALL = {"==", "==", "==", "!=", "<", "<=", ">", ">="};

  final List<String> conditions = new ArrayList<>();
  private final Random random;
  private final Extras extras;
  private final List<String> facts = new ArrayList<>();
  private final List<String> changeable = new ArrayList<>();
  private final List<String> numbers = new ArrayList<>();
  private final List<String> shown = new ArrayList<>();
  private int names;
  private boolean readsLogical;
  private int nesting;
  private boolean branched;

  /** Whether the first pattern takes so few facts that one later pattern can do without a key. */
  private boolean narrow;

  RuleWriter(Random random, Extras extras) {
    this.random = random;
    this.extras = extras;
  }

  /** Starts with the same conditions as another writer has now, so that Drools shares nodes. */
  RuleWriter copy() {
    RuleWriter copy = new RuleWriter(random, extras);
    copy.conditions.addAll(conditions);
    copy.facts.addAll(facts);
    copy.changeable.addAll(changeable);
    copy.numbers.addAll(numbers);
    copy.shown.addAll(shown);
    copy.names = names;
    copy.readsLogical = readsLogical;
    copy.narrow = narrow;
    return copy;
  }

  void addCondition() {
    if (conditions.isEmpty() && extras.draws(Feature.LOOSE_JOINS, 5)) {
      looseJoin();
    } else if (!facts.isEmpty() && !extras.keyed() && extras.drawsLate(Feature.COMPUTED_KEYS, 12)) {
      conditions.add(extras.evalAfter(pick(facts), plainPattern("")));
    } else if (extras.draws(Feature.GROUP_TOTALS, 10)) {
      groupTotal();
    } else if (facts.size() > 1 && extras.draws(Feature.SEVERAL_VARIABLES, 3)) {
      overSeveralVariables();
    } else if (!isQuery() && extras.draws(Feature.QUERY_CALLS, 28)) {
      callQuery();
    } else if (extras.draws(Feature.KEPT_RESULTS, 14)) {
      gather();
    } else {
      basicCondition();
    }
    conditions.add("\n");
  }

  private boolean isQuery() {
    return numbers.contains("$p");
  }

  private void basicCondition() {
    switch (facts.isEmpty() ? (chance(6) ? 8 + random.nextInt(7) : 0) : random.nextInt(20)) {
      case 8, 9 -> emit(pick("not ", "not ", "exists "), () -> pattern(false));
      case 10 -> emit(pick("not ", "exists "), () -> group(1));
      case 11 -> forall();
      case 12, 13 -> accumulate();
      case 14 -> collect();
      case 15 ->
          conditions.add(
              "eval(%s + %s %s %s)\n"
                  .formatted(
                      pick(numbers), pick(numbers), pick(ALL), chance(2) ? pick(numbers) : "2"));
      case 16 -> from();
      case 17 -> alternatives();
      default -> pattern(true);
    }
  }

  private void looseJoin() {
    String first = plainPattern(extras.few());
    conditions.add("\n");
    String range = chance(2) ? "" : ", %s %s %si".formatted(pick("i", "j"), pick(ORDERS), first);
    String second = plainPattern(extras.few() + range);
    conditions.add("\n");
    plainPattern(", " + extras.closing(first, second));
  }

  private String plainPattern(String constraints) {
    String name = "$f" + names++;
    conditions.add(
        "%s : %s(%1$si : i, %1$sk : key%3$s)".formatted(name, pick("A", "B", "C"), constraints));
    facts.add(name);
    changeable.add(name);
    numbers.add(name + "i");
    shown.add(name);
    return name;
  }

  private void groupTotal() {
    String result = "$r" + names++;
    emit(
        "accumulate(",
        () -> {
          int first = facts.size();
          int start = conditions.size();
          for (int n = pick(2, 2, 3); n > 0; n--) {
            pattern(false);
            conditions.add(n > 1 ? " and " : "");
          }
          // The classic compiler throws on an annotation here.
          conditions.subList(start, conditions.size()).removeIf(piece -> piece.contains("@watch"));
          String value = pick(facts.subList(first, facts.size())) + "i";
          String function = pick("count()", "count()", "sum(%s)", "min(%s)", "max(%s)");
          conditions.add("; %s : %s)".formatted(result, function.formatted(value)));
        });
    shown.add(result);
  }

  private void overSeveralVariables() {
    String result = "$r" + names++;
    String last = facts.get(facts.size() - 1);
    String earlier = pick(facts.subList(0, facts.size() - 1));
    String pattern =
        "%s(%si %s %si, j %s %si"
            .formatted(pick("A", "B", "C"), key("%s, "), pick(ALL), earlier, pick(ALL), last);
    int kind = random.nextInt(4);
    conditions.add(
        switch (kind) {
          case 0, 1 -> pick("not ", "exists ") + pattern + ")";
          case 2 ->
              "accumulate(%s, %sv : j); %2$s : %s(%2$sv))"
                  .formatted(pattern, result, pick("count", "sum", "min", "max"));
          default -> "%s : Integer() from %s.upTo(%si)".formatted(result, earlier, last);
        });
    if (kind > 1) {
      shown.add(result);
    }
  }

  /**
   * Calls one of the queries of {@link Extras#support}. The call for all pairs comes first, and is
   * narrowed.
   */
  private void callQuery() {
    String found = "$q" + names++;

    if (facts.isEmpty()) {
      String name = "$f" + names++;
      conditions.add("pair(%sa, %1$s;) ".formatted(found));
      conditions.add(
          "%s : C(%1$si : i, %1$sk : key, key == %s.key, j %s %2$sa.i)"
              .formatted(name, found, pick(ALL)));
      facts.add(name);
      changeable.add(name);
      numbers.add(name + "i");
      shown.addAll(List.of(found + "a", name));
    } else {
      conditions.add("near(%sk, %si, %s;)".formatted(pick(facts), pick(facts), found));
    }
    shown.add(found);
  }

  private void gather() {
    String result = "$r" + names++;
    String pattern =
        "%s(%si %s %s)"
            .formatted(
                pick("A", "B", "C"), key("%s, "), pick(ALL), numbers.isEmpty() ? 1 : pick(numbers));
    conditions.add(
        chance(2)
            ? "%s : List() from collect(%s)".formatted(result, pattern)
            : "accumulate(%sm : %s; %1$s : %s(%1$sm))"
                .formatted(result, pattern, pick("collectList", "collectSet")));
    shown.add(result);
  }

  /** Formats the constraint that keeps a pattern selective among many facts, if one is needed. */
  private String key(String format) {
    if (!extras.keyed() || facts.isEmpty()) {
      return "";
    } else if (narrow) {
      narrow = false;
      return "";
    }
    return format.formatted("key == " + extras.pick(facts) + "k");
  }

  /** Writes a part whose variables are not seen after it. */
  private void emit(String before, Runnable part) {
    int factCount = facts.size();
    int numberCount = numbers.size();
    conditions.add(before);
    nesting++;
    part.run();
    nesting--;
    facts.subList(factCount, facts.size()).clear();
    numbers.subList(numberCount, numbers.size()).clear();
  }

  private String pattern(boolean outer) {
    String name = "$f" + names++;
    String type = chance(12) ? "Derived" : chance(15) ? "Item" : pick("A", "B", "C");
    boolean logical = type.equals("Derived") || type.equals("Item");
    readsLogical |= logical;
    conditions.add("%s%s : %s(%si : i".formatted(outer ? "" : "(", name, type, name));
    conditions.add(extras.keyBinding(name) + key(", %s"));
    if (outer && facts.isEmpty() && extras.narrows()) {
      narrow = true;
      conditions.add(", key == 0");
    }
    if (chance(4)) {
      conditions.add(", %s %s %d".formatted(pick("i", "j"), pick("!=", "<=", ">="), 1));
    }
    for (int n = numbers.isEmpty() ? 0 : pick(0, 1, 1, 1, 2, 2, 3); n > 0; n--) {
      conditions.add(", " + constraint());
    }
    conditions.add(")");
    conditions.add(chance(15) ? pick(" @watch(j)", " @watch(*)") : "");
    boolean streamed = chance(20) && !logical;
    conditions.add((streamed ? " from entry-point \"stream\"" : "") + (outer ? "" : ")"));
    facts.add(name);
    numbers.add(name + "i");
    if (outer) {
      shown.add(name);
      if (!logical && !streamed) {
        changeable.add(name);
      }
    }
    return name;
  }

  private String constraint() {
    String own = pick("i", "j");
    String number = pick(numbers);
    if (facts.isEmpty()) {
      return own + " " + pick(ALL) + " " + number;
    }
    String other = pick(facts);
    String extra = extras.constraint(other, number);
    if (extra != null) {
      return extra;
    }
    String same = pick("==", "==", "!=");
    return switch (random.nextInt(24)) {
      case 0 -> compare(pick("boxed", "text", "colour"), same, other);
      case 1 ->
          compare(
              pick("wide", "real", "money", "day", "date", "name", "nested.v"), pick(ALL), other);
      case 2 -> compare(pick("wide", "money", "name", "day"), pick(ORDERS), other);
      case 3 -> compare(pick("odd", "boxed", "text"), pick(ORDERS), other);
      case 4 -> "%s %s %s.%s".formatted(pick("wide", "real"), pick(ALL), other, watched());
      case 5 -> "this %s %s".formatted(pick("!=", "!=", "=="), other);
      case 6 -> "%s %s %s %s 1".formatted(own, pick(ALL), number, pick("+", "-"));
      case 7 -> "(%s + %s) %% 3 != 0".formatted(own, number);
      case 8 -> "%s %s %s + %s".formatted(own, pick(ALL), number, pick(numbers));
      case 9 -> "(%s == %s || j > %s)".formatted(own, number, pick(numbers));
      case 10 -> "%s %s %s".formatted(number, pick(ALL), own);
      case 11 -> "numbers contains " + number;
      case 12, 13, 14, 15, 16 -> "%s %s %s.%s".formatted(own, pick(ALL), other, watched());
      default -> own + " " + pick(ALL) + " " + number;
    };
  }

  /**
   * Drools does not always watch a property that only a group reads, and then changes go unseen.
   */
  private String watched() {
    return nesting > 0 ? "i" : pick("i", "j");
  }

  private static String compare(String property, String operator, String other) {
    return "%s %s %s.%s".formatted(property, operator, other, property);
  }

  private void group(int depth) {
    conditions.add("(");
    pattern(false);
    conditions.add(" and ");
    switch (random.nextInt(depth > 0 ? 6 : 4)) {
      case 0 -> emit("not ", () -> pattern(false));
      case 1 ->
          conditions.add(
              "Integer(intValue %s %s) from %s.numbers"
                  .formatted(pick(ALL), pick(numbers), pick(facts)));
      case 4 -> emit(pick("not ", "exists "), () -> group(depth - 1));
      default -> pattern(false);
    }
    conditions.add(")");
  }

  private void forall() {
    emit(
        "forall(",
        () -> {
          String name = "$f" + names++;
          String relation =
              numbers.isEmpty() || chance(2) ? "" : "j %s %s".formatted(pick(ALL), pick(numbers));
          String type = pick("A", "B", "C");
          String key = key(relation.isEmpty() ? "%s" : "%s, ");
          conditions.add("%s : %s(%s%s) ".formatted(name, type, key, relation));
          String sameKey = extras.keyed() ? "key == " + name + ".key, " : "";
          conditions.add(
              chance(3)
                  ? "%s(this == %s, i > 0))".formatted(type, name)
                  : "%s(%si %s %s.j))".formatted(pick("A", "B", "C"), sameKey, pick(ALL), name));
        });
  }

  private void accumulate() {
    String result = "$r" + names++;
    // Phreak passes no update of an earlier fact through a groupby, and runs none in a query.
    boolean grouped = conditions.isEmpty() && numbers.isEmpty() && chance(2);
    boolean inline = !grouped && chance(8);
    emit(
        inline ? result + " : Integer() from accumulate(" : grouped ? "groupby(" : "accumulate(",
        () -> {
          boolean nested = !inline && chance(4);
          int start = conditions.size();
          String fact = pattern(false);
          conditions.set(start, conditions.get(start).substring(1));
          String end = conditions.remove(conditions.size() - 1);
          conditions.add(end.substring(0, end.length() - 1));
          if (nested) {
            emit(pick(" and ", " and ", " and not "), () -> pattern(false));
          }
          String value = fact + "i";
          if (inline) {
            conditions.add(
                ", init(int s = 0;), action(s += %s;), %sresult(s))"
                    .formatted(value, chance(2) ? "reverse(s -= " + value + ";), " : ""));
            return;
          }
          String function =
              grouped ? pick("sum", "count") : pick("sum", "count", "max", "min", "collectList");
          conditions.add(
              "; %s%s : %s(%s)"
                  .formatted(
                      grouped ? result + "k : " + value + " % 2; " : "", result, function, value));
          conditions.add(chance(5) ? ", %sb : count(%s)".formatted(result, value) : "");
          boolean bounded = function.equals("sum") || function.equals("count");
          conditions.add(bounded && chance(2) ? "; %s %s 1".formatted(result, pick(ORDERS)) : "");
          conditions.add(")");
        });
    shown.add(result);
    if (grouped) {
      shown.add(result + "k");
    }
  }

  private void collect() {
    String result = "$r" + names++;
    nesting++;
    String relation = numbers.isEmpty() ? "" : key("%s, ") + constraint();
    nesting--;
    conditions.add(
        "%s : List(%s) from collect(%s(%s))"
            .formatted(result, pick("", "size > 0", "size < 2"), pick("A", "B", "C"), relation));
    shown.add(result);
  }

  private void from() {
    String name = "$n" + names++;
    conditions.add(
        "%s : Integer(%s) from %s.numbers"
            .formatted(
                name, chance(2) ? "" : "intValue " + pick(ALL) + " " + pick(numbers), pick(facts)));
    numbers.add(name);
    shown.add(name);
  }

  private void alternatives() {
    // Both alternatives would share the branch, which keeps a rule on Phreak.
    branched &= !conditions.removeIf(piece -> piece.startsWith("if ("));
    nesting++;
    conditions.add(
        "(%s(%s) or %s%s(%s))"
            .formatted(
                pick("A", "B"),
                key("%s, ") + constraint(),
                pick("", "not "),
                pick("B", "C"),
                key("%s, ") + constraint()));
    nesting--;
  }

  /** Adds a conditional consequence after the last condition, if that is a plain pattern. */
  void addBranch(Random choices) {
    boolean afterPattern =
        !facts.isEmpty() && shown.get(shown.size() - 1).equals(facts.get(facts.size() - 1));
    if (afterPattern && !branched && conditions.get(conditions.size() - 2).isEmpty()) {
      branched = true;
      conditions.add(
          "if (%s > %d) do[named]\n"
              .formatted(choices.nextBoolean() ? "i" : "j", choices.nextInt(2)));
    }
  }

  List<String> asQuery(String name) {
    List<String> pieces = new ArrayList<>(List.of("query " + name + "(int $p)\n"));
    numbers.add("$p");
    for (int n = 1 + random.nextInt(3); n > 0; n--) {
      addCondition();
    }
    pieces.addAll(conditions);
    pieces.add("end\n");
    return pieces;
  }

  /**
   * Finishes the rule.
   *
   * @param parent the rule that has the first {@code inherited} pieces of the conditions, or null
   */
  List<String> asRule(String name, String parent, int inherited) {
    List<String> pieces =
        new ArrayList<>(
            List.of("rule " + name + (parent == null ? "" : " extends " + parent) + "\n"));
    boolean dynamic = chance(12) && !changeable.isEmpty();
    pieces.add(
        !changeable.isEmpty() && !branched && extras.draws(Feature.SALIENCE, 6)
            ? extras.salience(changeable)
            : dynamic
                ? "salience(" + pick(changeable) + "i)\n"
                : chance(3) ? "salience " + random.nextInt(3) + "\n" : "");
    pieces.add(chance(4) ? "no-loop\n" : chance(10) ? "lock-on-active\n" : "");
    pieces.add(
        chance(10)
            ? pick(
                "agenda-group \"g\"\n", "agenda-group \"g\" auto-focus\n", "ruleflow-group \"g\"\n")
            : "");
    pieces.add(extras.activationGroup(chance(15) ? "activation-group \"x\"\n" : ""));
    pieces.add(
        chance(30)
            ? pick(
                "enabled false\n",
                "date-expires \"01-Jan-2000\"\n",
                "date-effective \"01-Jan-2000\"\n")
            : "");
    pieces.add(chance(4) ? "dialect \"mvel\"\n" : "");
    if (Extras.callsQueries(conditions.toString())) {
      // These would keep a caller on Phreak.
      pieces.removeIf(piece -> piece.matches("(?s)(no-loop|lock-on-active|activation-group).*"));
      branched &= !conditions.removeIf(piece -> piece.startsWith("if ("));
    }
    pieces.add("when\n");
    pieces.addAll(conditions.subList(inherited, conditions.size()));
    pieces.add("then\nt.fired(\"" + name + "\", new Object[] {\"\"");
    shown.forEach(value -> pieces.add(", " + value));
    pieces.add("});\n");
    pieces.addAll(extras.actions(changeable, shown));

    for (int n = pick(0, 0, 1, 1, 1, 2); n > 0 && !changeable.isEmpty(); n--) {
      String action = action();
      pieces.add(action);
      n = action.contains("delete") ? 0 : n;
    }
    pieces.add(
        branched ? "then[named]\nt.fired(\"" + name + "\", new Object[] {\"named\"});\n" : "");
    pieces.add("end\n");
    return pieces;
  }

  private String action() {
    String fact = pick(changeable);
    return switch (random.nextInt(8)) {
      case 0 -> "if (t.acts()) { delete(%s); }\n".formatted(fact);
      case 1, 2 ->
          "if (t.acts()) { insert(t.make(%d, %s.getId())); }\n".formatted(random.nextInt(3), fact);
      case 3 ->
          readsLogical
              ? ""
              : "if (t.isActive()) { insertLogical(t.derive(%s.getId())); }\n".formatted(fact);
      case 4 -> "if (t.acts()) { modify(%s) { setI(%1$s.getI()) }; }\n".formatted(fact);
      default ->
          "if (t.acts()) { modify(%s) { set%s(t.next(%1$s.get%2$s())) }; }\n"
              .formatted(fact, pick("I", "J"));
    };
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
