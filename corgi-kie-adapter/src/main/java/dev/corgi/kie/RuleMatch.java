package dev.corgi.kie;

import dev.corgi.kie.internal.seam.Snapshot;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One current match of a rule or query. */
public final class RuleMatch {
  private final Snapshot.Found found;

  RuleMatch(Snapshot.Found found) {
    this.found = found;
  }

  /** Returns the objects that the patterns matched, in written order. */
  public List<Object> facts() {
    return found.facts();
  }

  /** Returns the values of the rule's variables by name, such as {@code $order}. */
  public Map<String, @Nullable Object> bindings() {
    return found.bindings();
  }

  /**
   * Returns the value of one variable.
   *
   * @throws IllegalArgumentException if the rule binds no such variable
   */
  public @Nullable Object get(String variable) {
    if (!bindings().containsKey(variable)) {
      throw new IllegalArgumentException(
          "The rule binds " + bindings().keySet() + ", and no " + variable);
    }
    return bindings().get(variable);
  }

  @Override
  public String toString() {
    return facts().toString();
  }
}
