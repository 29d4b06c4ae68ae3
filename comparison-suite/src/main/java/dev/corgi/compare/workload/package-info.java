/**
 * The rules and facts that are measured, and the engines that run them. The DRL is in resources.
 */
@NullMarked
package dev.corgi.compare.workload;

import org.jspecify.annotations.NullMarked;
