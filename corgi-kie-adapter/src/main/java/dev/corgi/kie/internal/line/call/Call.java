package dev.corgi.kie.internal.line.call;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Callee;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.BetaTuple;
import java.util.Arrays;
import java.util.function.Supplier;
import org.drools.base.base.extractors.ArrayElementReader;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.QueryArgument;
import org.drools.base.rule.QueryElement;
import org.drools.base.rule.accessor.PatternExtractor;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.reteoo.QueryTerminalNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.Variable;

/** The arguments and the results of one call. See QueryElementNode. */
public final class Call implements Callee {
  private final QueryElement element;
  private final Layout caller;

  /** By argument, the declaration of the caller's that gives it, if one does. */
  private final @Nullable Declaration[] inputs;

  private final Arguments arguments;

  /** Set once, before the caller's translation is published. */
  private @Nullable Results results;

  public Call(QueryElement element, Layout caller) {
    this.element = element;
    this.caller = caller;
    inputs =
        Arrays.stream(element.getArguments())
            .map(
                argument ->
                    argument instanceof QueryArgument.Declr own ? own.getDeclaration() : null)
            .toArray(Declaration[]::new);
    arguments = new Arguments();
  }

  /** Tells whether each argument is a variable or a literal, which needs no session to be read. */
  public static boolean hasPlainArguments(QueryElement element) {
    return Arrays.stream(element.getArguments())
        .allMatch(
            argument ->
                argument == null
                    || argument instanceof QueryArgument.Var
                    || argument instanceof QueryArgument.Null
                    || (argument instanceof QueryArgument.Literal
                        && !(argument.getValue(null, null) instanceof Class<?>))
                    || (argument instanceof QueryArgument.Declr own
                        && !own.getDeclaration().isGlobal()));
  }

  /** Tells whether a declaration of the query is a parameter that this call leaves unbound. */
  public boolean leavesUnbound(Declaration parameter) {
    return parameter.getTupleIndex() == 0
        && element.getArguments()[parameter.getExtractor().getIndex()] instanceof QueryArgument.Var;
  }

  /** Returns the layout of the query's first index, which holds the arguments. */
  public Layout start() {
    return new Layout(null, caller.position(), arguments);
  }

  /** Returns the caller's layout with the index of the results, given the query's whole layout. */
  public Layout finish(Layout query, QueryTerminalNode end) {
    Declaration[] outputs = new Declaration[inputs.length];
    for (int variable : element.getVariableIndexes()) {
      outputs[variable] = end.getRequiredDeclarations()[variable];
    }
    results = new Results(query, outputs);
    return new Layout(caller, query.position(), results);
  }

  @Override
  public void enter(Row prefix) {
    arguments.copyFrom(prefix);
  }

  @Override
  public void leave(Row result) {
    requireNonNull(results).copyFrom(result);
  }

  /** What has been read for a stored row since its last change. Several calls may meet in one. */
  private record Copy(Elements of, long stamp, Object object, @Nullable Copy other) {
    static @Nullable Copy in(BetaTuple row) {
      return row.view() instanceof Copy last && last.stamp == row.stamp() ? last : null;
    }
  }

  /** Some declarations of one layout, as the elements of an array. */
  private abstract static class Elements implements Layout.Derived {
    private final Layout layout;
    private final @Nullable Declaration[] sources;
    private final int[][] positions;

    Elements(Layout layout, @Nullable Declaration[] sources) {
      this.layout = layout;
      this.sources = sources;
      positions = Arrays.stream(sources).map(layout::reads).toArray(int[][]::new);
    }

    @Override
    public final int[] reads(Declaration declaration) {
      return isElement(declaration)
          ? positions[declaration.getExtractor().getIndex()]
          : layout.reads(sources);
    }

    /** Tells whether a declaration reads just the element at its extractor's index. */
    boolean isElement(Declaration declaration) {
      return declaration.getExtractor() instanceof ArrayElementReader;
    }

    abstract Object make(@Nullable Row row);

    final void copyFrom(Row row) {
      if (row.position() == layout.position()) {
        objectFor(row);
      }
    }

    /** Phreak too copies them only when their prefix is new or updated. */
    @Override
    public final Object objectFor(@Nullable Row row) {
      if (!(row instanceof BetaTuple stored) || stored.position() != layout.position()) {
        return make(row);
      }
      for (Copy copy = Copy.in(stored); copy != null; copy = copy.other) {
        if (copy.of == this) {
          return copy.object;
        }
      }
      Object made = make(row);
      stored.setView(new Copy(this, stored.stamp(), made, Copy.in(stored)));
      return made;
    }

    /** Reads the elements whose facts a row binds. */
    final @Nullable Object[] read(@Nullable Row row) {
      @Nullable Object[] values = new Object[sources.length];
      for (int i = 0; i < values.length; i++) {
        Declaration source = sources[i];
        if (source != null && Layout.binds(row, positions[i])) {
          values[i] = valueOf(source, layout.objectAt(row, source.getTupleIndex()));
        }
      }
      return values;
    }

    @Nullable Object valueOf(Declaration source, Object holder) {
      return source.getValue(null, holder);
    }
  }

  private final class Arguments extends Elements {
    Arguments() {
      super(caller, inputs);
    }

    @Override
    public Object handleFor(@Nullable Row row, boolean brief) {
      return new Late(() -> objectFor(row), true);
    }

    @Override
    Object make(@Nullable Row row) {
      @Nullable Object[] values = read(row);
      for (int i = 0; i < values.length; i++) {
        QueryArgument argument = element.getArguments()[i];
        values[i] =
            inputs[i] != null || argument == null ? values[i] : argument.getValue(null, null);
      }
      return new DroolsQueryImpl(element.getQueryName(), values, null, false);
    }

    /** The executable model reads a parameter with a lambda. See KiePackagesBuilder. */
    @Override
    boolean isElement(Declaration declaration) {
      return !(declaration.getExtractor() instanceof PatternExtractor)
          && declaration.getExtractor().getIndex() >= 0;
    }

    /** A query passes on the parameters that its own caller has left unbound. */
    @Override
    @Nullable Object valueOf(Declaration source, Object holder) {
      int parameter = holder instanceof DroolsQueryImpl ? source.getExtractor().getIndex() : -1;
      return parameter >= 0 && ((DroolsQueryImpl) holder).getVariables()[parameter] != null
          ? Variable.v
          : super.valueOf(source, holder);
    }
  }

  private static final class Results extends Elements {
    Results(Layout query, @Nullable Declaration[] outputs) {
      super(query, outputs);
    }

    /** A match outlives updates of its facts, so its results are asked for each time. */
    @Override
    public Object handleFor(@Nullable Row row, boolean brief) {
      return new Late(() -> objectFor(row), brief);
    }

    @Override
    Object make(@Nullable Row row) {
      return read(row);
    }
  }

  /** A handle whose object is made when it is asked for. */
  private static final class Late extends DefaultFactHandle {
    private static final long serialVersionUID = 1;
    private final transient Supplier<Object> maker;
    private final boolean once;
    private transient @Nullable Object made;

    Late(Supplier<Object> maker, boolean once) {
      this.maker = maker;
      this.once = once;
    }

    @Override
    public int getObjectHashCode() {
      return getObject().hashCode();
    }

    @Override
    public int getIdentityHashCode() {
      return System.identityHashCode(this);
    }

    @Override
    public Object getObject() {
      Object value = once && made != null ? made : maker.get();
      made = value;
      return value;
    }
  }
}
