/**
 * Follows the matches of graphs as their facts change, in one of three ways. Not API.
 *
 * <ul>
 *   <li><b>Stored.</b> Nodes keep every row, while those are few against the facts. A batch that
 *       its first firing is likely to cancel is only sketched: see {@code Sketching}.
 *   <li><b>Speculating.</b> A first batch that promises to be large is searched lazily, on a copy
 *       of its keys. The next change replays it into the nodes, so none of this shows.
 *   <li><b>On demand.</b> Once a node has too many rows, each graph through it is searched batch by
 *       batch. The matches are the same; the order within a later batch may not be. A graph that
 *       keeps changing may come back to nodes of its own: see {@code Comeback}.
 * </ul>
 *
 * <p>A {@link dev.corgi.core.internal.match.Memory} owns what graphs share, and a {@link
 * dev.corgi.core.internal.match.Matcher} chooses the way for one of them.
 */
@NullMarked
package dev.corgi.core.internal.match;

import org.jspecify.annotations.NullMarked;
