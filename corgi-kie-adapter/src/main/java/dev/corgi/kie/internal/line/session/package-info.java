/** Puts CORGI into a KieSession, and moves rules between it and Phreak. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.session;

import org.jspecify.annotations.NullMarked;
