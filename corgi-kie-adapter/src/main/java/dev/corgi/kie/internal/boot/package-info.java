/**
 * What Drools loads, and the choice of a line. Not API.
 *
 * <p>An application may have this jar beside any Drools, on any Java. So the build compiles this
 * package for Java 8, and it uses nothing else of CORGI's until it has found both to be supported.
 */
@NullMarked
package dev.corgi.kie.internal.boot;

import org.jspecify.annotations.NullMarked;
