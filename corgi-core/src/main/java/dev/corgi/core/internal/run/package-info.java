/**
 * The relation graph as an operator of the network: a run of joins that is searched, and stores
 * only the rows that leave it. Not API.
 *
 * <p>In {@code Order() Warehouse() Stock(sku == $o.sku, site == $w.id) not Hold(...)} Phreak stores
 * every pair of an order and a warehouse. A {@link dev.corgi.core.internal.run.JoinRun} takes over
 * from the two join nodes, records each fact's keys, and hands the {@code not} node just the real
 * triples. Three things make that invisible:
 *
 * <ul>
 *   <li><b>The order is computed.</b> Where Phreak would have a row follows from when its facts
 *       last changed: see {@code PhreakOrderKey}.
 *   <li><b>Keys are checked.</b> Each evaluation reads again every key that Phreak would read: see
 *       {@code Reach}.
 *   <li><b>It can always give up.</b> At a key that has changed unannounced, or that only the
 *       constraint can judge, it replays its history into the nodes: see {@code Replay}.
 * </ul>
 *
 * <p>{@link dev.corgi.core.internal.run.RunPlanner} decides when to search. No result depends on
 * that, so it may guess.
 */
@NullMarked
package dev.corgi.core.internal.run;

import org.jspecify.annotations.NullMarked;
