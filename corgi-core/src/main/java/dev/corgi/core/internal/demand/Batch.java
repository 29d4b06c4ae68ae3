package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.graph.Veto;
import org.jspecify.annotations.Nullable;

/**
 * The matches that one time has made or renewed.
 *
 * @param parts the positions that it has changed, in the order of their matches
 */
record Batch(long time, int[] parts, @Nullable Veto veto) {}
