/**
 * Every use of Drools' internals. Not API.
 *
 * <ul>
 *   <li>{@code boot} is what Drools loads. It runs on any Java and any Drools, and chooses a line.
 *   <li>{@code seam} is what the API sees of the chosen line.
 *   <li>{@code line} is the adapter proper. The build compiles it once for each line of Drools.
 * </ul>
 *
 * <p>All else here is compiled once, and so may use neither {@code line} nor Drools' internals.
 */
@NullMarked
package dev.corgi.kie.internal;

import org.jspecify.annotations.NullMarked;
