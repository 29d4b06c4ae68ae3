package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Watch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Random chains of steps, which share their starts as Drools' rules do. */
final class RandomRules {
  final List<RulePlan> rules = new ArrayList<>();
  private final Random random;
  private final Map<Step, List<Object>> takers = new IdentityHashMap<>();

  RandomRules(Random random) {
    this.random = random;
    Step root =
        new Step(null, "root", new Step.Join(new Pattern(source(), List.of(), Lookup.NONE)));
    List<Step> shareable = new ArrayList<>();
    for (int count = random.nextBoolean() ? 1 : 2 + random.nextInt(3); count > 0; count--) {
      Step last =
          shareable.isEmpty() ? extend(root) : shareable.get(random.nextInt(shareable.size()));
      shareable.add(last);
      for (int more = random.nextInt(4); more > 0 && last.position() < 4; more--) {
        last = extend(last);
        shareable.add(last);
      }
      rules.add(new RulePlan(last, 0, takerOf(last)));
    }
  }

  /** The first taker of a node gets its rows reversed, and the others get them as they are. */
  private Supplier<Arrival> takerOf(Step step) {
    List<Object> all = takers.computeIfAbsent(step, key -> new ArrayList<>());
    Arrival arrival = all.isEmpty() && step.position() > 0 ? Arrival.REVERSED : Arrival.IN_ORDER;
    all.add(arrival);
    return () -> arrival;
  }

  private Source source() {
    return new Session.Type(random.nextInt(3), random.nextBoolean());
  }

  private Step extend(Step parent) {
    int choice = random.nextInt(26);
    if (choice >= 23) {
      return evalJoin(parent);
    } else if (choice >= 20) {
      return step(
          parent,
          "total",
          new Step.Aggregate(
              pattern(parent, false),
              null,
              random.nextBoolean(),
              false,
              false,
              session -> Total::new));
    } else if (choice < 14) {
      return join(parent);
    } else if (choice < 17) {
      boolean negated = random.nextBoolean();
      return step(
          parent,
          negated ? "not" : "exists",
          new Step.Exists(pattern(parent, true), negated, random.nextBoolean()));
    } else if (choice == 17) {
      int position = anyValueBefore(parent);
      return step(
          parent,
          "eval",
          new Step.Filter(
              new Condition(
                  "eval",
                  new int[] {position},
                  session -> (row, same) -> Fact.read(row, position, 0) != 1)));
    }
    RulePlan group = new RulePlan(join(join(parent)), parent.position() + 1);
    return choice == 18
        ? step(parent, "not group", new Step.GroupExists(group, true))
        : step(
            parent,
            "count",
            new Step.Aggregate(null, group, false, false, true, session -> Count::new));
  }

  private Step join(Step parent) {
    return step(parent, "join", new Step.Join(pattern(parent, false)));
  }

  /** Returns a cross product, and after it an eval that relates its fact to an earlier one. */
  private Step evalJoin(Step parent) {
    Step product =
        step(parent, "join", new Step.Join(new Pattern(source(), List.of(), Lookup.NONE)));
    int own = product.position();
    int other = anyValueBefore(parent);
    Operator operator = Operator.values()[random.nextInt(6)];
    Relation relation =
        new Relation(
            key(row -> ((Fact) row.value()).values[0]),
            operator,
            key(row -> Fact.read(row, other, 1)),
            false);
    Condition.Check check =
        (row, same) -> operator.accepts(Fact.read(row, own, 0), Fact.read(row, other, 1));
    return step(
        product,
        "eval",
        new Step.Filter(
            new Condition("eval", new int[] {other, own}, session -> check),
            () -> JoinKeys.of(List.of(relation))));
  }

  private Step step(Step parent, String label, Step.Kind kind) {
    return new Step(parent, label, kind, takerOf(parent), null);
  }

  private int anyValueBefore(Step last) {
    int position = random.nextInt(last.position() + 1);
    Step.Kind kind = last.at(position).kind();
    return kind.joins() || kind.computes() ? position : 0;
  }

  private Pattern pattern(Step parent, boolean maySort) {
    List<Condition> conditions = new ArrayList<>();
    int width = random.nextInt(5) < 2 ? 0 : 1 + random.nextInt(2);
    boolean sorted = maySort && width == 1 && random.nextInt(3) == 0;
    Lookup.Reader[] own = new Lookup.Reader[width];
    Lookup.Reader[] other = new Lookup.Reader[width];
    for (int i = 0, count = width + random.nextInt(width == 0 ? 3 : 2); i < count; i++) {
      int position = anyValueBefore(parent);
      int field = random.nextInt(2);
      int otherField = random.nextInt(2);
      Lookup.Reader ofFact = row -> ((Fact) row.value()).values[field];
      Lookup.Reader ofPrefix = row -> Fact.read(row, position, otherField);
      Operator operator =
          i >= width
              ? Operator.values()[random.nextInt(6)]
              : sorted ? Operator.GREATER : Operator.EQUAL;
      Condition.Check check =
          (prefix, fact) -> operator.accepts((int) ofFact.read(fact), (int) ofPrefix.read(prefix));
      Relation relation = new Relation(key(ofFact), operator, key(ofPrefix), false);
      if (i < width) {
        own[i] = ofFact;
        other[i] = ofPrefix;
        relation = sorted ? relation : Relation.hashed(ofFact, ofPrefix);
      } else if (random.nextInt(8) == 0) {
        relation = null;
      }
      int[] reads =
          relation == null && position > 0 && random.nextBoolean()
              ? new int[] {0, position}
              : new int[] {position};
      String text =
          "%d %s %d.%d%s"
              .formatted(
                  field,
                  operator,
                  position,
                  otherField,
                  i < width ? " indexed" : relation == null ? " opaque" : "");
      conditions.add(new Condition(text, reads, session -> check, relation));
    }
    List<Relation> rest = conditions.stream().skip(width).map(Condition::relation).toList();
    return new Pattern(
        source(),
        conditions,
        new Lookup(sorted ? Operator.GREATER : Operator.EQUAL, own, other, true, true),
        Watch.NONE,
        () -> rest.stream().anyMatch(Objects::isNull) ? JoinKeys.NONE : JoinKeys.of(rest));
  }

  private static Key key(Lookup.Reader reader) {
    return (row, out) -> {
      int value = (int) reader.read(row);
      out.set(value == Fact.ODD ? 0 : value, value == Fact.ODD ? KeyValue.ODD : null);
    };
  }

  /**
   * Counts members. Its one result is an array that it changes in place, as Drools does a handle.
   */
  private static final class Count implements Fold {
    private final int[] value = new int[1];
    private int members;
    private Row result;

    @Override
    public void restart(Row prefix) {
      members = 0;
    }

    @Override
    public Object add(Row prefix, Row member) {
      members++;
      return null;
    }

    @Override
    public boolean remove(Row prefix, Row member, Object receipt) {
      members--;
      return true;
    }

    @Override
    public void publish(Row prefix, Results results) {
      publishCount(prefix, members, results);
    }

    @Override
    public void publishCount(Row prefix, long count, Results results) {
      value[0] = (int) count;
      if (result == null) {
        result = results.add(value);
      } else {
        results.update(result);
      }
    }
  }

  /** Finds the matches of some steps by nested loops. */
  static List<Row> matches(List<Step> steps, Row start, List<Fact> facts) {
    List<Row> rows = Collections.singletonList(start);
    for (Step step : steps) {
      List<Row> longer = new ArrayList<>();
      for (Row prefix : rows) {
        Step.Kind kind = step.kind();
        List<Row> inner =
            kind.group() != null
                ? matches(kind.group().steps(), prefix, facts)
                : partners(step, prefix, facts);
        if (kind.joins()) {
          longer.addAll(inner);
        } else if (kind.computes()) {
          longer.add(
              new Row(
                  prefix,
                  step.position(),
                  new int[] {kind.counts() ? inner.size() : Total.of(inner)},
                  null));
        } else if (inner.isEmpty() == step.label().startsWith("not")) {
          longer.add(new Row(prefix, step.position(), null, null));
        }
      }
      rows = longer;
    }
    return rows;
  }

  private static List<Row> partners(Step step, Row prefix, List<Fact> facts) {
    Pattern pattern = step.pattern();
    Stream<Row> candidates =
        pattern == null
            ? Stream.of(prefix)
            : facts.stream()
                .filter(fact -> fact.type == ((Session.Type) pattern.source()).type())
                .map(fact -> new Row(prefix, step.position(), fact, null));
    return candidates
        .filter(
            row ->
                step.kind().conditions().stream()
                    .allMatch(one -> one.binder().apply(facts).test(prefix, row)))
        .toList();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    Map<Step, Integer> numbers = new IdentityHashMap<>();
    for (RulePlan rule : rules) {
      for (Step step : rule.allSteps()) {
        Pattern pattern = step.pattern();
        text.append(
            "%n  #%d at %d: %s %s %s %s"
                .formatted(
                    numbers.computeIfAbsent(step, key -> numbers.size()),
                    step.position(),
                    step.label(),
                    pattern == null ? "" : pattern.source(),
                    step.kind().conditions().stream().map(Condition::text).toList(),
                    step.arrival()));
      }
      text.append(" -> ").append(rule.arrival());
    }
    return text.toString();
  }
}
