/**
 * The nodes that store a graph's rows while those are few. Not API.
 *
 * <p>A {@link dev.corgi.core.internal.network.Feed} takes the changes of a source. Each {@link
 * dev.corgi.core.internal.network.Node} takes the changed rows of the step before it, and passes on
 * its own. Every condition is asked of the live facts, at the evaluation that forms the
 * combination. The order of a node's phases, and of its lists, is that of the host's own matcher,
 * because it becomes the order of the matches.
 *
 * <p>A node that holds more rows than its {@code Quota} after an evaluation says that it is full.
 * One that would add too many throws {@link dev.corgi.core.internal.network.Overflow}. If a
 * condition throws, or the host asks for a pause, the change at hand is staged again, so that a
 * later evaluation loses nothing.
 */
@NullMarked
package dev.corgi.core.internal.network;

import org.jspecify.annotations.NullMarked;
