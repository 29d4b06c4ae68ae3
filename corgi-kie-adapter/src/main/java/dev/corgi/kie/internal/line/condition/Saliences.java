package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.staging.Host;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.accessor.Salience;
import org.drools.core.reteoo.RuleTerminalNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.jspecify.annotations.Nullable;

/** Turns a dynamic salience into a score, so that the best match is found without the others. */
public final class Saliences {
  private Saliences() {}

  /** A term of a salience. Past its limit the whole might not fit an int, so Drools is asked. */
  public static final class Term implements Key {
    private final ToLongFunction<Row> value;
    private final long limit;

    private Term(ToLongFunction<Row> value, long limit) {
      this.value = value;
      this.limit = limit;
    }

    @Override
    public void read(Row row, KeyValue out) {
      long number = value.applyAsLong(row);
      out.set(number, Math.abs(number) <= limit ? null : KeyValue.ODD);
    }
  }

  /** Returns the score of a path, or null if only its complete matches can be ranked. */
  public static @Nullable Score of(RuleTerminalNode terminal, RulePlan graph, Layout layout) {
    RuleImpl rule = terminal.getRule();
    Salience salience = rule.getSalience();
    Declaration[] declarations = salience.isDynamic() ? declarationsOf(terminal) : null;
    if (declarations == null || rule.isAllMatches() || !graph.allowsFirstBatch()) {
      return null;
    }
    int[] reads = layout.reads(declarations);
    TupleChain.Shape shape = TupleChain.Shape.upTo(terminal);
    Function<Object, ToIntFunction<Row>> whole =
        host -> {
          TupleChain chain = new TupleChain(shape);
          return row ->
              salience.getValue(
                  (RuleTerminalNodeLeftTuple) chain.end(layout.view(row)),
                  rule,
                  ((Host) host).session);
        };
    if (reads.length == 0) {
      // It differs from match to match only if it has a side effect, and is then asked for each.
      return null;
    } else if (reads.length == 1) {
      Function<Object, Key> key =
          host -> {
            ToIntFunction<Row> function = whole.apply(host);
            // A row that is only lent must not be taken for the one that the tuple was made of.
            return new Term(
                row -> function.applyAsInt(new Row(null, reads[0], row.value(), null)),
                Long.MAX_VALUE);
          };
      return new Score(List.of(new Score.Term(reads[0], key)), null);
    }
    Map<Integer, ToLongFunction<Row>> sum =
        Checks.isFromModel(salience) ? null : Sum.parse(salience.toString(), declarations, layout);
    if (sum == null) {
      return reads.length > 2
          ? null
          : new Score(List.of(), new Score.Pair(reads[0], reads[1], whole));
    }
    List<Score.Term> terms = new ArrayList<>();
    sum.forEach(
        (position, term) -> {
          Key key =
              new Term(row -> term.applyAsLong(layout.view(row)), Integer.MAX_VALUE / sum.size());
          terms.add(new Score.Term(position == Sum.CONSTANT ? 0 : position, host -> key));
        });
    return new Score(terms, null);
  }

  /** Returns what a salience reads, or null if it may read the whole match. */
  private static Declaration @Nullable [] declarationsOf(RuleTerminalNode terminal) {
    Salience salience = terminal.getRule().getSalience();
    if (Checks.isFromModel(salience)) {
      List<String> names = ModelConstraints.variables(salience);
      return Arrays.stream(terminal.getAllDeclarations())
          .filter(declaration -> names.contains(declaration.getIdentifier()))
          .toArray(Declaration[]::new);
    }
    boolean known =
        salience.getClass().getSimpleName().equals("MVELSalienceExpression")
            && !salience.toString().matches("(?s).*\\b(drools|kcontext)\\b.*");
    return known ? terminal.getSalienceDeclarations() : null;
  }
}
