package dev.corgi.compare.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has named on the command line.
 *
 * @param facts files, each with {@code Type=} in front if it has one type
 * @param encoding the code page of files that are not Unicode
 * @param globals each a name, or a name, {@code =} and a value
 * @param focus agenda groups, in the order in which they are to fire
 * @param matcherSetting the value of {@code corgi.matcher} on CORGI's side
 */
public record Inputs(
    List<String> rules,
    Compiler compiler,
    @Nullable String kieBase,
    List<String> facts,
    @Nullable String scenario,
    String encoding,
    boolean skipUnknownFields,
    List<String> globals,
    List<String> focus,
    String matcherSetting) {

  /** Tells whether anything puts facts in a KieSession. */
  public boolean hasFacts() {
    return !facts.isEmpty() || scenario != null;
  }

  /** Returns the same facts and settings for other rules. */
  public Inputs withRules(List<String> other) {
    return new Inputs(
        other,
        compiler,
        kieBase,
        facts,
        scenario,
        encoding,
        skipUnknownFields,
        globals,
        focus,
        matcherSetting);
  }
}
