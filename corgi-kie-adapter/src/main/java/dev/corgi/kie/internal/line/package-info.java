/**
 * The adapter for one line of Drools: the releases that one compilation can serve. Not API.
 *
 * <p>As it stands this is the line of 10.2. {@code src/main/lines/build.xml} makes each older one
 * from it, in a package of its own: it renames a few of Drools' types, and replaces some classes of
 * {@code own}. So whatever Drools spells differently on some line must be asked through {@code
 * own}.
 *
 * <p>Each KieSession gets an agenda whose executors can pull matches, and a {@code SessionEngine}
 * to which they pass every evaluation. Drools still runs the alpha network and stages each change
 * at its node. {@code LazyMemories} and {@code CorgiAgenda} spare it work that only Phreak needs.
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
package dev.corgi.kie.internal.line;

import org.jspecify.annotations.NullMarked;
