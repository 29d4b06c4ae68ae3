/**
 * JVMs of their own for the engines, with a heap cap and a time cap. A {@link
 * dev.corgi.compare.fork.Task} travels to a worker as a line of JSON, and its answer comes back
 * likewise.
 */
@NullMarked
package dev.corgi.compare.fork;

import org.jspecify.annotations.NullMarked;
