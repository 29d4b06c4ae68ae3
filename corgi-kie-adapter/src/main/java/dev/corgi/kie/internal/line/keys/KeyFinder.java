package dev.corgi.kie.internal.line.keys;

import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Unsupported;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the keys of a join. Its conditions are asked in order, and Phreak throws if one does. So an
 * index may prune by a condition only if it can tell where those before it throw nothing.
 */
public final class KeyFinder {
  private KeyFinder() {}

  /**
   * Returns the keys of some conditions.
   *
   * @param indexed Phreak's own index, whose conditions are not among them
   */
  public static JoinKeys keysOf(List<Clause> clauses, Lookup indexed) {
    Guards guards = new Guards();
    Form form = Form.TRUE;
    List<JoinKeys.Use> uses = new ArrayList<>();
    for (Clause clause : clauses) {
      boolean blocked = uses.contains(JoinKeys.Use.UNKNOWN);
      Form own = blocked ? null : formOf(clause, guards);
      uses.add(
          own != null ? useOf(own) : blocked ? JoinKeys.Use.AFTER_UNKNOWN : JoinKeys.Use.UNKNOWN);
      form = form.and(own != null ? own : Form.ANYTHING);
    }
    List<List<Relation>> alternatives =
        form.alternatives().contains(List.of()) ? List.of() : form.alternatives();
    for (List<Relation> relations : alternatives) {
      relations.forEach(one -> guards.own().remove(one.own()));
      relations.forEach(one -> guards.other().remove(one.other()));
    }
    for (int i = 0; indexed.retests() && i < indexed.width(); i++) {
      guards.other().add(readable(indexed.other()[i]));
    }
    return new JoinKeys(
        alternatives,
        List.copyOf(guards.own()),
        List.copyOf(guards.other()),
        form.exactly(),
        List.copyOf(uses));
  }

  private static @Nullable Form formOf(Clause clause, Guards guards) {
    Guards own = new Guards();
    try {
      Expression test = clause.dialect() == Clause.Dialect.UNIFICATION ? null : clause.test();
      Form form = test == null ? null : new NormalForm(clause, own).of(test);
      guards.own().addAll(own.own());
      guards.other().addAll(own.other());
      return form;
    } catch (Unsupported e) {
      return null;
    }
  }

  /** A changed fact is tested against the indexed conditions again, which read the prefix anew. */
  private static Key readable(Lookup.Reader reader) {
    return (row, out) -> {
      reader.read(row);
      out.setLong(0);
    };
  }

  private static JoinKeys.Use useOf(Form form) {
    List<List<Relation>> alternatives = form.alternatives();
    if (alternatives.isEmpty() || alternatives.contains(List.of())) {
      return JoinKeys.Use.NONE;
    } else if (alternatives.size() > 1) {
      return JoinKeys.Use.ALTERNATIVES;
    } else if (alternatives.get(0).stream().anyMatch(Form::hasMembers)) {
      return JoinKeys.Use.MEMBERSHIP;
    }
    return alternatives.get(0).stream().anyMatch(one -> one.operator().isOrder())
        ? JoinKeys.Use.RANGE
        : JoinKeys.Use.EQUALITY;
  }
}
