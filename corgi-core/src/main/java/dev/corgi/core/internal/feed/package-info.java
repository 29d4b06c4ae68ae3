/**
 * The matches of a query as changes make them, for {@code WorkingMemory.watch}. Not API.
 *
 * <p>Each step of time is a batch: the matches that it made or renewed. {@link
 * dev.corgi.core.internal.feed.PendingDeltas} searches the oldest batch first, with one delta query
 * for each position that may be the first to have changed.
 */
@NullMarked
package dev.corgi.core.internal.feed;

import org.jspecify.annotations.NullMarked;
