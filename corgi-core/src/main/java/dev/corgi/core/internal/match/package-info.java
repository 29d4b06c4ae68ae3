/**
 * The matcher: from changed facts to matches, each delivered once. Not API.
 *
 * <p>A {@code Memory} holds one {@code Stage} per step. {@code Matcher.evaluate} ticks the clock,
 * lets each stage take its changes and read its keys, and queues a batch: the window of time since
 * the last evaluation. The matches of a batch are those with a member born in the window. A {@code
 * MatchIterator} walks them on demand, one part per first such member, and calls the {@code
 * ForwardPass} when dead ends have cost as much as pruning would.
 *
 * <p>Invariants, and what breaks without them:
 *
 * <ul>
 *   <li>An iterator reads entries as of its batch's time. Otherwise a match made by a later change
 *       would come twice.
 *   <li>It also checks its {@code History}. Otherwise a match that a later change broke would come.
 *   <li>A match that exists as an object is in a {@code Ledger} while it is pending or kept.
 *       Otherwise nobody would cancel it, and a later batch would repeat it.
 *   <li>A {@code Shortlist} hears of every new prefix or is dropped. Otherwise a later fact would
 *       miss a match.
 *   <li>A matcher is evaluated before it is read after any change to its collections.
 *   <li>An {@code Interruption} leaves a stage as if it had not advanced, or with a record of what
 *       it still owes. Otherwise the next evaluation would lose or repeat a change.
 * </ul>
 *
 * <p>A new kind of condition is a {@code Step.Kind}, a {@code Stage}, and a line in {@code Memory}.
 */
@NullMarked
package dev.corgi.core.internal.match;

import org.jspecify.annotations.NullMarked;
