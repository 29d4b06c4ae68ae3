/**
 * The immutable description of what to match, shared by all memories and threads. Not API.
 *
 * <p>A graph is a chain of {@link dev.corgi.core.internal.graph.Step steps} in written order. Each
 * step has a position, and a match is a row with one entry per position. Graphs that share a step
 * share its state. The steps of a nested group continue the chain from the group's own position.
 *
 * <p>The host is whatever a memory was created for; its callbacks are bound once per memory.
 */
@NullMarked
package dev.corgi.core.internal.graph;

import org.jspecify.annotations.NullMarked;
