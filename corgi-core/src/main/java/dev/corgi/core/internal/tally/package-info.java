/**
 * Totals over all matches, found without visiting one. Not API.
 *
 * <p>Where the relations between some variables form no cycle, each fact can sum up its partners'
 * totals, from the leaves to a root (Yannakakis, 1981). The {@link
 * dev.corgi.core.internal.tally.Semiring} says what is summed: a count or a best score. A relation
 * of equalities and one range or {@code !=} takes O(n log n), and any other O(n²).
 */
@NullMarked
package dev.corgi.core.internal.tally;

import org.jspecify.annotations.NullMarked;
