package dev.corgi.kie.internal.line.plan;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Expander;
import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.call.Call;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.call.Views;
import dev.corgi.kie.internal.line.condition.Checks;
import dev.corgi.kie.internal.line.condition.Constraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.constraint.Constraint;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.jspecify.annotations.Nullable;

/**
 * Moves what has been translated for the indexes of a node's tuples to the positions of a graph.
 * Checks are made for those in the first place.
 *
 * @param before the layout of the node's prefixes
 * @param members that of its nested group's matches, if it has one
 * @param call the call for which it is translated, if it is a query's
 */
record Relocation(
    LeftTupleNode node,
    Layout before,
    @Nullable Layout members,
    @Nullable Call call,
    RuleBaseConfiguration config)
    implements Step.Kinds<Step.Kind> {
  Step.Kind of(Step.Kind kind) {
    return before.isPlain() && (members == null || members.isPlain()) ? kind : kind.accept(this);
  }

  @Override
  public Step.Kind join(Step.Join kind) {
    return new Step.Join(of(kind.pattern()));
  }

  @Override
  public Step.Kind filter(Step.Filter kind) {
    return new Step.Filter(
        of(kind.condition(), ((EvalConditionNode) node).getCondition().getRequiredDeclarations()));
  }

  @Override
  public Step.Kind expand(Step.Expand kind) {
    return new Step.Expand(
        host -> {
          Expander expander = kind.binder().apply(host);
          return new Expander() {
            @Override
            public List<Object> expand(Row prefix) {
              return expander.expand(before.view(prefix));
            }

            @Override
            public Object identity(Object value) {
              return expander.identity(value);
            }
          };
        });
  }

  @Override
  public Step.Kind exists(Step.Exists kind) {
    return new Step.Exists(of(kind.pattern()), kind.negated(), kind.keepsWitness());
  }

  @Override
  public Step.Kind groupExists(Step.GroupExists kind) {
    return kind;
  }

  @Override
  public Step.Kind aggregate(Step.Aggregate kind) {
    Pattern pattern = kind.pattern();
    return new Step.Aggregate(
        pattern == null ? null : of(pattern),
        kind.group(),
        kind.refolds(),
        kind.readsPrefix(),
        false,
        host -> {
          Supplier<Fold> folds = kind.binder().apply(host);

          UnaryOperator<Row> view = members == null ? this::own : members::view;
          return () -> new MovedFold(folds.get(), new Views(before), view);
        });
  }

  private Row own(Row fact) {
    return new Row(null, before.index() + 1, fact.value(), fact.cause());
  }

  private Pattern of(Pattern pattern) {
    Constraint[] constraints = Constraints.asked((BetaNode) node, config);
    Lookup lookup = pattern.lookup();
    List<Condition> conditions = new ArrayList<>();
    for (int i = 0; i < constraints.length; i++) {
      Declaration[] read = Checks.declarations(constraints[i]);
      boolean alwaysHolds =
          call != null
              && constraints[i] instanceof IndexableConstraint indexable
              && indexable.isUnification()
              && read.length == 1
              && call.leavesUnbound(read[0]);
      if (!alwaysHolds || i < lookup.width()) {
        conditions.add(of(pattern.conditions().get(i), read));
      }
    }
    return new Pattern(
        pattern.source(),
        List.copyOf(conditions),
        new Lookup(
            lookup.operator(),
            of(lookup.own(), this::own),
            of(lookup.other(), before::view),
            lookup.retests(),
            lookup.agrees()));
  }

  private static Lookup.Reader[] of(Lookup.Reader[] readers, UnaryOperator<Row> view) {
    return Arrays.stream(readers)
        .<Lookup.Reader>map(reader -> row -> reader.read(view.apply(row)))
        .toArray(Lookup.Reader[]::new);
  }

  private Condition of(Condition condition, Declaration[] read) {
    Relation relation = condition.relation();
    return new Condition(
        condition.text(),
        before.reads(read),
        condition.binder(),
        relation == null
            ? null
            : new Relation(
                new MovedKey(relation.own(), this::own),
                relation.operator(),
                new MovedKey(relation.other(), before::view),
                relation.hashed()));
  }

  private record MovedKey(Key key, UnaryOperator<Row> view) implements Key {
    @Override
    public void read(Row row, KeyValue out) {
      key.read(view.apply(row), out);
    }

    @Override
    public String toString() {
      return key.toString();
    }
  }

  private record MovedFold(Fold fold, Views prefixes, UnaryOperator<Row> members) implements Fold {
    @Override
    public void restart(Row prefix) {
      fold.restart(prefixes.of(prefix));
    }

    @Override
    public @Nullable Object add(Row prefix, Row member) {
      return fold.add(prefixes.of(prefix), members.apply(member));
    }

    @Override
    public boolean remove(Row prefix, Row member, @Nullable Object receipt) {
      return fold.remove(prefixes.of(prefix), members.apply(member), receipt);
    }

    @Override
    public void publish(Row prefix, Results results) {
      fold.publish(prefixes.of(prefix), results);
    }
  }
}
