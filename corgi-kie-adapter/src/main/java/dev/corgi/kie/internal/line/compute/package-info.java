/** Runs accumulate, groupby, from and conditional consequences. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.compute;

import org.jspecify.annotations.NullMarked;
