package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The variables of one plan, nested ones included, and their common time. */
public final class RelationGraph {
  private final RulePlan plan;
  private final Environment environment;
  private final Map<Step, Variable> byStep = new IdentityHashMap<>();
  private final List<Variable> variables = new ArrayList<>();
  private @Nullable Scores scores;
  private long now;
  private boolean changing;

  public RelationGraph(RulePlan plan, Environment environment) {
    this.plan = plan;
    this.environment = environment;
    declare(plan, true);
  }

  /** Adds the variables of another plan, which may share its first steps with the others. */
  public void include(RulePlan other) {
    declare(other, true);
  }

  private void declare(RulePlan part, boolean outermost) {
    for (Step step : part.steps()) {
      RulePlan group = step.kind().group();
      if (group != null) {
        declare(group, false);
      } else if (step.pattern() != null && !byStep.containsKey(step)) {
        Variable variable =
            new Variable(
                step,
                this,
                outermost && step.kind().joins(),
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
      Source source = requireNonNull(variable.step().pattern()).source();
      drains.add(source.connect(environment.session(), new TableIntake(variable)));
    }
    return () -> drains.forEach(Runnable::run);
  }

  public RulePlan plan() {
    return plan;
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

  /** Returns the table of one of the plan's own steps. */
  public Table tableAt(int position) {
    return variable(plan.last().at(position)).table();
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

  /** Returns the time of a change, which is a new one for the first since the last commit. */
  long change() {
    if (!changing) {
      now++;
    }
    changing = true;
    return now;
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

  /**
   * Asks now what no key stands for: the conditions on two facts, and a score of two. The facts
   * must not change afterwards.
   *
   * @return false if one of them throws, or the answers do not fit the budget
   */
  public boolean fillMatrices() {
    for (Variable variable : variables) {
      if (variable.opaque().length > 0) {
        variable.createTruthTables(environment);
        if (!variable.fillTruthTables()) {
          return false;
        }
      }
    }
    PairScores pairs = scores == null ? null : scores.pairs();
    return pairs == null || pairs.fill();
  }

  /** Gives back the budget of its matrices. */
  public void close() {
    for (Variable variable : variables) {
      for (TruthTable truths : variable.truthTables()) {
        truths.close();
      }
    }
    PairScores pairs = scores == null ? null : scores.pairs();
    if (pairs != null) {
      pairs.close();
    }
  }

  /** Lets the versions go that died by a time, once they are many. */
  public void trim(long time) {
    for (int i = 0; i < variables.size(); i++) {
      Table table = variables.get(i).table();
      if (table.isWorthTrimming(time)) {
        table.trim(time);
        for (int index = 0; index < table.all().size(); index++) {
          table.all().get(index).retainPrevious(version -> version.died > time);
        }
      }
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
