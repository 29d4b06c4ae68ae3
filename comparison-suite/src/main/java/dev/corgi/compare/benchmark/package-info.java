/** Runs the workloads on the engines, and puts the figures together. */
@NullMarked
package dev.corgi.compare.benchmark;

import org.jspecify.annotations.NullMarked;
