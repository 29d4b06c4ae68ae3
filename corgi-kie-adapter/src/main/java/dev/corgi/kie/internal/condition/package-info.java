/** Turns constraints into conditions, keys and lookups. Not API. */
@NullMarked
package dev.corgi.kie.internal.condition;

import org.jspecify.annotations.NullMarked;
