package dev.corgi.compare.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has named on the command line.
 *
 * @param facts files, each with {@code Type=} in front if it has one type
 * @param encoding the code page of files that are not Unicode
 */
public record Inputs(
    List<String> rules,
    Compiler compiler,
    @Nullable String kieBase,
    List<String> facts,
    @Nullable String scenario,
    String encoding) {}
