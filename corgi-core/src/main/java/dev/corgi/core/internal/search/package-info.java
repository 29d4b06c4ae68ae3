/**
 * The match iterator: a backtracking search over the relation graph that stores no row. Not API.
 *
 * <p>A {@link dev.corgi.core.internal.search.MatchIterator} has one {@code Stage} for each step,
 * and finds the matches of one time that still hold, in the order that stored rows would have. Keys
 * are compared as they were at that time. Whatever has no keys is asked of the present facts.
 *
 * <p>Three things cut a search short, and none changes what it finds: a {@code Route} reaches a
 * variable's candidates through later ones, {@code ForwardPass} removes the facts that are in no
 * match once dead ends have cost enough, and {@code AllDifferent} counts values.
 */
@NullMarked
package dev.corgi.core.internal.search;

import org.jspecify.annotations.NullMarked;
