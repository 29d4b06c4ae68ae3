package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The variables of one graph, nested ones included, and their common time. */
public final class World {
  private final Graph graph;
  private final Environment environment;
  private final Map<Step, Variable> byStep = new IdentityHashMap<>();
  private final List<Variable> variables = new ArrayList<>();
  private @Nullable Scores scores;
  private @Nullable Reach reach;
  private @Nullable Map<Step, Object> notes;
  private long now;
  private boolean changing;

  public World(Graph graph, Environment environment) {
    this.graph = graph;
    this.environment = environment;
    declare(graph);
  }

  private void declare(Graph part) {
    for (Step step : part.steps()) {
      Graph group = step.kind().group();
      if (group != null) {
        declare(group);
      } else if (step.kind().pattern() != null) {
        Variable variable =
            new Variable(
                step,
                this,
                part == graph && step.kind().joins(),
                at -> step.at(at).kind().joins() ? byStep.get(step.at(at)) : null);
        byStep.put(step, variable);
        variables.add(variable);
      }
    }
  }

  /** Connects every table to its source, and returns a task that takes the changes that wait. */
  public Runnable connect() {
    List<Runnable> drains = new ArrayList<>();
    for (Variable variable : variables) {
      Source source = requireNonNull(variable.step().kind().pattern()).source();
      drains.add(source.connect(environment.host(), new TableIntake(variable)));
    }
    return () -> drains.forEach(Runnable::run);
  }

  public Graph graph() {
    return graph;
  }

  public Environment environment() {
    return environment;
  }

  public List<Variable> variables() {
    return variables;
  }

  public Variable variable(Step step) {
    return requireNonNull(byStep.get(step));
  }

  /** Returns the table of one of the graph's own steps. */
  public Table tableAt(int position) {
    return variable(graph.steps().get(position)).table();
  }

  /**
   * Returns what gives the newest entry of the fact in a row of the graph, while nothing changes.
   */
  public Function<Row, @Nullable Entry> entriesByValue() {
    List<Map<Object, Entry>> entries = new ArrayList<>();
    for (Step step : graph.steps()) {
      Domain all = step.kind().joins() ? variable(step).table().all() : new Domain();
      Map<Object, Entry> byValue = new IdentityHashMap<>(all.size());
      for (int i = 0; i < all.size(); i++) {
        byValue.put(requireNonNull(all.get(i).value()), all.get(i));
      }
      entries.add(byValue);
    }
    return row -> entries.get(row.position()).get(row.value());
  }

  /** Keeps the parts of a score. It must be called before the first fact comes. */
  public void rankBy(Score score) {
    scores = new Scores(this, score);
  }

  public @Nullable Scores scores() {
    return scores;
  }

  public long now() {
    return now;
  }

  /** Returns what all searches have noted of a step since the last change. */
  public Object notesOf(Step step, Supplier<Object> blank) {
    notes = notes != null ? notes : new IdentityHashMap<>(2);
    return notes.computeIfAbsent(step, key -> blank.get());
  }

  /** Returns the time of a change, which is a new one for the first since the last commit. */
  long change() {
    if (!changing) {
      now++;
      notes = null;
    }
    changing = true;
    return now;
  }

  /** Goes on with the last step of time, which no change may have followed. */
  public void reopen() {
    notes = null;
    changing = true;
  }

  /** Ends a step of time, even if nothing has changed in it. */
  public void tick() {
    change();
    commit();
  }

  /** Ends a step of time, and tells whether anything has changed in it. */
  public boolean commit() {
    boolean changed = changing;
    changing = false;
    return changed;
  }

  /** Brings the keys of the present time up to date with changes that nobody has announced. */
  public void reread(Consumer<Key> stale) {
    for (int i = 0; i < variables.size(); i++) {
      if (variables.get(i).table().mayBeStale()) {
        reach().reread(stale);
        break;
      }
    }
    withPairScores(pairs -> pairs.reread(now));
  }

  public Reach reach() {
    reach = reach != null ? reach : new Reach(this);
    return reach;
  }

  /** Keeps truth tables from now on. They must be filled after each commit, before any search. */
  public void createTruthTables() {
    variables.stream()
        .filter(variable -> variable.table().isJoined())
        .forEach(variable -> variable.createTruthTables(environment));
  }

  /** Tests the new pairs. After a pause it can be called again. */
  public void fillTruthTables() {
    for (int i = 0; i < variables.size(); i++) {
      variables.get(i).fillTruthTables();
    }
    withPairScores(PairScores::fill);
  }

  /** Gives back the budget of its truth tables. */
  public void close() {
    variables.forEach(variable -> Arrays.stream(variable.truthTables()).forEach(TruthTable::close));
    withPairScores(PairScores::close);
  }

  private void withPairScores(Consumer<PairScores> action) {
    PairScores pairs = scores == null ? null : scores.pairs();
    if (pairs != null) {
      action.accept(pairs);
    }
  }

  /** Allows the entries to go that died by a time. Searches that are open keep their own. */
  public void trim(long time) {
    for (int i = 0; i < variables.size(); i++) {
      variables.get(i).table().trim(time, environment);
    }
  }

  private static final class TableIntake implements Source.Intake {
    private final Table table;
    private final int position;

    private static final class Fact extends Row {
      @Nullable Entry entry;

      Fact(int position, Object value) {
        super(null, position, value, null);
      }
    }

    TableIntake(Variable variable) {
      table = variable.table();
      position = variable.step().position();
    }

    @Override
    public Row insert(Object value, @Nullable Object cause) {
      Fact fact = new Fact(position, value);
      fact.entry = table.insert(fact, cause);
      return fact;
    }

    @Override
    public void update(Row fact, @Nullable Object cause) {
      table.update(requireNonNull(((Fact) fact).entry), cause);
    }

    @Override
    public void delete(Row fact, @Nullable Object cause) {
      table.delete(requireNonNull(((Fact) fact).entry), cause);
    }
  }
}
