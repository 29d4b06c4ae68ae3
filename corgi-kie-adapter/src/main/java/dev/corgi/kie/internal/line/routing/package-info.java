/**
 * Takes facts through the alpha network to CORGI's patterns, without a tuple for each. Not API.
 *
 * <p>Drools stages one tuple per fact and pattern. Here the patterns that follow each other under
 * one alpha node, and watch the same properties, share a {@code Pool} with one {@code Member} per
 * fact. Each has a {@code Reader}, which works out from two times what Drools would have staged.
 *
 * <p>The alpha constraints are still Drools' own, and every other sink is still called as Drools
 * calls it. Rules are linked and queued at the same moments and in the same order, because that
 * decides which changes a rule sees together, and which eager rule is evaluated first. For rules on
 * CORGI that takes no segment memories: see {@code Segments} and {@code MixedPool}.
 *
 * <p>Whatever reads Drools' tuples must close the {@code Router} first. That makes them all, and
 * the KieSession goes on without routes until it is reset.
 */
@NullMarked
package dev.corgi.kie.internal.line.routing;

import org.jspecify.annotations.NullMarked;
