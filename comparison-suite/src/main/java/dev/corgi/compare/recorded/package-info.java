/** Merges what JVMs have left in {@code corgi.report} into the report of {@code corgi report}. */
@NullMarked
package dev.corgi.compare.recorded;

import org.jspecify.annotations.NullMarked;
