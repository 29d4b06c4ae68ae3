/** Turns constraints into conditions, keys and lookups. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.condition;

import org.jspecify.annotations.NullMarked;
