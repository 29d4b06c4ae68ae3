/** What the API and the lines of Drools have in common. It names no internals. Not API. */
@NullMarked
package dev.corgi.kie.internal.seam;

import org.jspecify.annotations.NullMarked;
