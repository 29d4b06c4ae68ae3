package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.TruthTable;
import dev.corgi.core.internal.relation.Variable;
import java.util.List;

/** A scan of a variable's facts for the prefix that a frame has bound. */
final class Probe {
  final Variable variable;
  final Scan scan;
  final boolean readsPrefix;
  private final KeyValue value = new KeyValue();

  Probe(Variable variable, List<Term> terms, Environment environment) {
    this.variable = variable;
    scan = new Scan(environment, terms);
    boolean probed = false;
    for (Term term : terms) {
      probed |= term.position() == Term.PROBED;
    }
    readsPrefix = probed;
  }

  /** Takes the keys to compare with from some of a frame's entries, and from its prefix. */
  void aim(Entry[] entries, Frame frame) {
    scan.aim.at(entries);
    Term[] terms = scan.terms();
    for (int i = 0; readsPrefix && i < terms.length; i++) {
      if (terms[i].position() == Term.PROBED) {
        Relation relation = requireNonNull(variable.condition(terms[i].condition()).relation());
        value.read(relation.other(), prefix(frame), frame.graph.environment());
        scan.aim.at(i, value.bits(), value.object());
      }
    }
  }

  /** Asks what the keys of the entry that was scanned last have left open. */
  boolean confirms(Entry entry, Frame frame) {
    for (TruthTable truths : variable.truthTables()) {
      if (!truths.holds(entry, frame.then[truths.position()])) {
        return false;
      }
    }
    if (scan.aim.isUnsure()) {
      return variable.askAll(prefix(frame), entry);
    }
    return variable.opaque().length == 0 || variable.askOpaque(prefix(frame), entry);
  }

  private Row prefix(Frame frame) {
    int position = variable.step().position();
    // Only a first step has no prefix. Its conditions read its own fact alone.
    return position == 0 ? new Row(null, 0, null, null) : frame.row(position - 1);
  }
}
