/**
 * All that differs between the lines of Drools, apart from the names of a few types. Not API.
 *
 * <p>The classes here are those for 10.2. {@code src/main/lines} has another version of each that
 * an older line needs, with the same members. They are of two kinds: static methods that put one
 * question in that line's words, and base classes that give its executor, agenda, session and
 * memories the methods that those of 10.2 have. None knows the rest of the adapter, except through
 * {@link dev.corgi.kie.internal.line.own.Evaluations}.
 */
@NullMarked
package dev.corgi.kie.internal.line.own;

import org.jspecify.annotations.NullMarked;
