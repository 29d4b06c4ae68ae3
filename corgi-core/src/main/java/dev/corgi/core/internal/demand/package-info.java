/**
 * The matches that changes have made, found when they are asked for. Not API.
 *
 * <p>Each step of time is a batch: the matches that it made or renewed. A {@link
 * dev.corgi.core.internal.demand.Backlog} searches the oldest batch first, in one part for each
 * position that may be the first to have changed. A match that is renewed while it waits is
 * delivered once, in its old place.
 *
 * <p>Only delivered matches take memory, in the {@code Ledger}, and only while they are needed: by
 * the host, so that it hears when they end; by a later batch, so that it skips them; or by a graph
 * whose keys cannot tell a new match from an old one.
 */
@NullMarked
package dev.corgi.core.internal.demand;

import org.jspecify.annotations.NullMarked;
