/**
 * Finds the keys in a join's conditions: what an index or a search can compare in their place. Not
 * API.
 *
 * <p>{@code Math.abs(cents - $a.cents) < 4} has no key as it is written. {@code NormalForm} makes
 * it {@code cents < $a.cents + 4} and {@code cents > $a.cents - 4}, and {@code Relations} gives
 * each side a key that compares as Drools does.
 */
@NullMarked
package dev.corgi.kie.internal.line.keys;

import org.jspecify.annotations.NullMarked;
