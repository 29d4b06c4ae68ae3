/** Reads the matches and graphs of rules without disturbing a KieSession. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.inspect;

import org.jspecify.annotations.NullMarked;
