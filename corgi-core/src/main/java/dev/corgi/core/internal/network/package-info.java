/**
 * The beta network of RETE: nodes that store partial matches. Not API.
 *
 * <p>A {@link dev.corgi.core.internal.network.AlphaMemory} takes the changes of a pattern's facts.
 * Each {@link dev.corgi.core.internal.network.Node} takes the changed rows of the step before it,
 * and passes on its own, until a {@link dev.corgi.core.internal.network.ConflictSet} has the
 * matches. Every condition is asked of the live facts, at the evaluation that forms the
 * combination. The order of a node's phases, and of its lists, is Phreak's, because it becomes the
 * order of the matches.
 *
 * <p>If a condition throws, or a halt asks for a pause, the change at hand is staged again, so that
 * a later evaluation loses nothing.
 */
@NullMarked
package dev.corgi.core.internal.network;

import org.jspecify.annotations.NullMarked;
