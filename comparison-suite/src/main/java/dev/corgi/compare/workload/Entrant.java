package dev.corgi.compare.workload;

import dev.corgi.compare.fork.Meter;
import java.io.IOException;

/** One engine, ready to run one Valentine case. */
interface Entrant {
  /** Runs once, and returns the checksum of its firings and, if it promises one, of their order. */
  ValentineCase.Fired check() throws IOException;

  Meter.Cost measure(long warmUpMillis) throws IOException;
}
