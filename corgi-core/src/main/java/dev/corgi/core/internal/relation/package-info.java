/**
 * The relation graph: a collection of facts for each variable, with their keys, and the mappings
 * that serve the relations between them. Its memory is linear in the facts. Not API.
 *
 * <p>A {@link dev.corgi.core.internal.relation.RelationGraph} changes in steps of time. An update
 * adds an {@link dev.corgi.core.internal.relation.Entry} and ends the life of the last one, so a
 * search that is left open goes on seeing the keys of its own time. Old entries go once no search
 * needs them.
 */
@NullMarked
package dev.corgi.core.internal.relation;

import org.jspecify.annotations.NullMarked;
