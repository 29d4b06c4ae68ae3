/**
 * Stored facts and rows, and the lists that hold them. Not API.
 *
 * <p>Every list is threaded through its members, so that taking one out costs O(1) and reads no
 * key. A member is in up to four at once, and each has one owner:
 *
 * <ul>
 *   <li>{@code ChangeQueue}: the changes that wait for a node, which a {@code Propagator} fills.
 *   <li>{@code TupleList}: the members of one bucket, or the rows that one fact is the witness of.
 *   <li>{@code BetaTuple}: the rows made from one prefix, and those made from one fact.
 * </ul>
 *
 * <p>The order of each list is part of the contract with Drools, because it becomes the order of
 * the matches.
 */
@NullMarked
package dev.corgi.core.internal.store;

import org.jspecify.annotations.NullMarked;
