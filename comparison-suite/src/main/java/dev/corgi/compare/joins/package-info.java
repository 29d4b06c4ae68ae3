/**
 * Tells which joins Phreak has no index for, how large they are, and how to write them otherwise.
 */
@NullMarked
package dev.corgi.compare.joins;

import org.jspecify.annotations.NullMarked;
