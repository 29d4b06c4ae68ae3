/**
 * The network of one KieSession, and the evaluation of each rule in it. Not API.
 *
 * <p>A {@link dev.corgi.core.internal.match.BetaNetwork} owns the nodes that rules share. A {@link
 * dev.corgi.core.internal.match.Matcher} evaluates those of one rule in order, and lets a run of
 * joins stand in for some of them.
 */
@NullMarked
package dev.corgi.core.internal.match;

import org.jspecify.annotations.NullMarked;
