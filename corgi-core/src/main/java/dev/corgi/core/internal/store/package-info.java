/**
 * Collections of versioned facts, and the mappings over them. Not API.
 *
 * <p>A fact is a series of {@link dev.corgi.core.internal.store.Entry entries}: an update ends one
 * and begins the next, so an iterator can go on reading the moment at which its batch was taken. An
 * entry has a slot, which addresses its keys in every column and its bit in every matrix. A dead
 * entry keeps its slot until no reader needs it; then it is purged and the slot is reused.
 *
 * <p>Arrays that an iterator may be walking are never rearranged in place: compaction copies.
 */
@NullMarked
package dev.corgi.core.internal.store;

import org.jspecify.annotations.NullMarked;
