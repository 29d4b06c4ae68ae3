package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A pattern in one relation graph: its table, the relations of its keys, and its other conditions.
 */
public final class Variable {
  private final Step step;
  private final Pattern pattern;
  private final Table table;
  private final Object session;
  private final List<Term> terms = new ArrayList<>();
  private final IntFunction<@Nullable Variable> joinAt;
  private int[] opaque;
  private @Nullable Predicate<Entry[]> standIn;
  private TruthTable[] truthTables = {};
  private final Condition.@Nullable Check[] checks;

  /** Creates a variable, given those of the positions before it that are joins. */
  Variable(Step step, RelationGraph graph, boolean joined, IntFunction<@Nullable Variable> joinAt) {
    this.step = step;
    this.joinAt = joinAt;
    pattern = requireNonNull(step.pattern());
    table = new Table(graph, step.position(), joined);
    session = graph.environment().session();
    List<Condition> conditions = pattern.conditions();
    checks = new Condition.Check[conditions.size()];
    int[] rest = new int[checks.length];
    int count = 0;
    for (int i = 0; i < checks.length; i++) {
      Relation relation = conditions.get(i).relation();
      if (relation == null) {
        rest[count++] = i;
        continue;
      }
      int[] reads = conditions.get(i).reads();
      Variable other = reads.length == 1 ? joinAt.apply(reads[0]) : null;
      terms.add(
          new Term(
              table.column(relation.own()),
              relation.operator(),
              other == null ? Term.PROBED : reads[0],
              other == null ? -1 : other.table.column(relation.other()),
              i));
    }
    opaque = Arrays.copyOf(rest, count);
  }

  public Step step() {
    return step;
  }

  public Table table() {
    return table;
  }

  public List<Term> terms() {
    return terms;
  }

  /** Gives the conditions on this fact and one other a truth table for each such other. */
  void createTruthTables(Environment environment) {
    Map<Variable, List<Integer>> byOther = new LinkedHashMap<>();
    List<Integer> rest = new ArrayList<>();
    for (int index : opaque) {
      int[] reads = condition(index).reads();
      Variable other = reads.length == 1 ? joinAt.apply(reads[0]) : null;
      (other == null ? rest : byOther.computeIfAbsent(other, key -> new ArrayList<>())).add(index);
    }
    opaque = rest.stream().mapToInt(Integer::intValue).toArray();
    truthTables =
        byOther.entrySet().stream()
            .map(
                pair ->
                    new TruthTable(
                        this,
                        pair.getKey(),
                        pair.getValue().stream().mapToInt(Integer::intValue).toArray(),
                        environment))
            .toArray(TruthTable[]::new);
  }

  /** Fills them, and tells whether that has fitted the budget with no condition throwing. */
  boolean fillTruthTables() {
    for (TruthTable truths : truthTables) {
      if (!truths.fill()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Lets another index say whether the entries of a prefix have a fact here, while the table is
   * still empty; or ends that, with null.
   */
  public void setStandIn(@Nullable Predicate<Entry[]> index) {
    standIn = index;
  }

  public @Nullable Predicate<Entry[]> standIn() {
    return standIn;
  }

  public TruthTable[] truthTables() {
    return truthTables;
  }

  /** Returns the indexes of the conditions that neither keys nor truth tables stand for. */
  public int[] opaque() {
    return opaque;
  }

  public Condition condition(int index) {
    return pattern.conditions().get(index);
  }

  Condition.Check check(int condition) {
    Condition.Check check = checks[condition];
    if (check == null) {
      check = condition(condition).binder().apply(session);
      checks[condition] = check;
    }
    return check;
  }

  /** Asks a condition of the facts as they are now. */
  public boolean ask(int condition, Row prefix, Entry entry) {
    return check(condition).test(prefix, entry.fact());
  }

  /** Compares the keys of two versions, or asks the condition if one is odd. */
  public boolean holds(Term term, Entry own, Entry other) {
    return isOdd(term, own, other)
        ? ask(term.condition(), other.fact(), own)
        : mayHold(term, own, other);
  }

  public static boolean isOdd(Term term, Entry own, Entry other) {
    return own.object(term.own()) == KeyValue.ODD || other.object(term.other()) == KeyValue.ODD;
  }

  /** Tells whether the keys of two versions fit, or one is odd. */
  public static boolean mayHold(Term term, Entry own, Entry other) {
    return isOdd(term, own, other)
        || KeyValue.holds(
            own.bits(term.own()),
            own.object(term.own()),
            term.operator(),
            other.bits(term.other()),
            other.object(term.other()));
  }

  /** Tells whether the keys of two versions fit, and always will. */
  public static boolean surelyHolds(Term term, Entry own, Entry other) {
    Object key = own.object(term.own());
    Object otherKey = other.object(term.other());
    return KeyValue.isDecisive(key)
        && KeyValue.isDecisive(otherKey)
        && KeyValue.holds(
            own.bits(term.own()), key, term.operator(), other.bits(term.other()), otherKey);
  }

  /** Asks every condition, in their order. */
  public boolean askAll(Row prefix, Entry entry) {
    for (int i = 0; i < checks.length; i++) {
      if (!ask(i, prefix, entry)) {
        return false;
      }
    }
    return true;
  }

  public boolean askOpaque(Row prefix, Entry entry) {
    for (int condition : opaque) {
      if (!ask(condition, prefix, entry)) {
        return false;
      }
    }
    return true;
  }
}
