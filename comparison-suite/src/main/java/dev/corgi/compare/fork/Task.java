package dev.corgi.compare.fork;

import java.io.IOException;

/** Work for a forked JVM. A task and its result are records that JSON can carry. */
public interface Task<R> {
  R run() throws IOException;
}
