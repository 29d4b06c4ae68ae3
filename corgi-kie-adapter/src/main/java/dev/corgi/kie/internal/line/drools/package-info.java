/** Small questions about the internals of Drools, and tuples made for it. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.drools;

import org.jspecify.annotations.NullMarked;
