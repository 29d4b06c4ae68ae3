/**
 * What to match, and the callbacks through which a session is asked about its facts. Not API.
 *
 * <p>A plan is a chain of {@link dev.corgi.core.internal.graph.Step steps} in written order, and is
 * shared by all memories and threads. A match is a {@link dev.corgi.core.internal.graph.Row} with
 * one value per position. Plans that share a step share its state. The steps of a nested group
 * continue the chain from the group's own position, and are never shared.
 *
 * <p>A new kind of condition is a record in {@code Step}, with a method in {@code Step.Kinds}. The
 * compiler then asks for its node, which stores its rows, and its stage, which lists them for a
 * stream of matches.
 */
@NullMarked
package dev.corgi.core.internal.graph;

import org.jspecify.annotations.NullMarked;
