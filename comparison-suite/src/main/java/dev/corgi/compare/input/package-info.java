/**
 * Rules and facts as people have them. Whatever cannot be read for certain is refused with the
 * file, the line and a way out.
 */
@NullMarked
package dev.corgi.compare.input;

import org.jspecify.annotations.NullMarked;
