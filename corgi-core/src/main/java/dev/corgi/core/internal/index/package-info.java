/**
 * Indexes that Phreak lacks, each made for one evaluation. Not API.
 *
 * <p>For {@code $a: Order() Order(cents > $a.cents, cents < $a.cents + 4)} Phreak tests each of k
 * new prefixes with each of m facts. A node here reads the live keys of the m facts once, sorts
 * them into a {@link dev.corgi.core.internal.index.KeyTree}, and looks up each prefix. Nothing is
 * kept after the evaluation, so a change that nobody announces is seen just as on Phreak.
 *
 * <p>{@link dev.corgi.core.internal.index.Candidates} only prunes: the real conditions judge what
 * is left, in the order of the node's memory. {@link dev.corgi.core.internal.index.RangeTotals}
 * adds up the facts that the tree finds, for an accumulate that stores no members.
 */
@NullMarked
package dev.corgi.core.internal.index;

import org.jspecify.annotations.NullMarked;
