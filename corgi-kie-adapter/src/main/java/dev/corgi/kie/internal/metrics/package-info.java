/**
 * Publishes the counts of the rules on JMX and in Micrometer. Not API.
 *
 * <p>Both read the recordings when they are asked, so a KieSession does no work for them. Either
 * may be missing from a JVM, and each is named by one class that is loaded only if it is there.
 */
@NullMarked
package dev.corgi.kie.internal.metrics;

import org.jspecify.annotations.NullMarked;
