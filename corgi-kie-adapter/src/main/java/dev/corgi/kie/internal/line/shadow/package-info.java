/**
 * Shadow mode: Phreak decides and fires, and CORGI matches the same changes beside it. Not API.
 *
 * <p>A shadowed KieSession has Drools' own memories and evaluator. Its {@code ShadowExecutor}s hand
 * each evaluation to the {@code Shadow}, which takes three steps:
 *
 * <ol>
 *   <li>The path's {@code Twin} evaluates a CORGI matcher, whose {@code Peek}s read what Drools has
 *       staged and leave it there.
 *   <li>Phreak evaluates, and an {@code Outcome} collects the matches that it makes and withdraws.
 *   <li>The twin pairs its matches with Phreak's by their {@code Likeness}. What is left over, or
 *       out of order, is a difference.
 * </ol>
 *
 * <p>Nothing here writes to a tuple, a memory or a counter of Drools, and nothing that CORGI throws
 * gets out. Paths that share nodes form a {@code Family}, which starts and stops as one. Where
 * Phreak has taken changes unseen, the family stops and says why: going on would raise a false
 * alarm.
 */
@NullMarked
package dev.corgi.kie.internal.line.shadow;

import org.jspecify.annotations.NullMarked;
