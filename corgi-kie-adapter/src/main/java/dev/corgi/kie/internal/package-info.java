/**
 * Every use of Drools' internals. Not API.
 *
 * <p>{@code RuntimeHook} gives each KieSession a {@code SessionEngine} in place of Phreak's network
 * evaluator, and {@code AgendaHook} gives each rule an executor that can pull matches. Drools still
 * runs the alpha network and stages each change at its node. {@code LazyMemories} and {@code
 * CorgiAgenda} spare it work that only Phreak needs.
 *
 * <ul>
 *   <li>Per KieBase: {@code Placements} decides which rules run where, and {@code Translator} turns
 *       a path of nodes into a graph, with {@code Constraints} picking the keys.
 *   <li>Per KieSession: {@code NodeSource} drains what Drools staged, a {@code Run} evaluates one
 *       path, and {@code TupleChain} shows a row to Drools as a tuple.
 * </ul>
 *
 * <p>A staged list can be drained once. So all rules that share a beta node run on one matcher, and
 * a node's facts are kept once, with a read position per rule.
 */
@NullMarked
package dev.corgi.kie.internal;

import org.jspecify.annotations.NullMarked;
