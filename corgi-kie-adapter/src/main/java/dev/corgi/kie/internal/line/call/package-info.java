/**
 * Calls of queries, whose patterns become steps of their caller's graph. Not API.
 *
 * <p>Drools' compiled conditions still expect tuples in which a call is one array of results, and a
 * query begins with its arguments. A {@code Layout} shows the rows of the graph in that form.
 */
@NullMarked
package dev.corgi.kie.internal.line.call;

import org.jspecify.annotations.NullMarked;
