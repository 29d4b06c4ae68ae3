/**
 * CORGI for Drools. With this jar on the class path, KieSessions match on CORGI and no code needs
 * to change. {@link dev.corgi.kie.Corgi} is for those who want to choose settings in code, see
 * which rule runs where and why, or read matches without firing them.
 */
@NullMarked
package dev.corgi.kie;

import org.jspecify.annotations.NullMarked;
