package dev.corgi.core.internal.run;

import dev.corgi.core.internal.relation.Entry;
import java.util.List;
import java.util.Map;

/**
 * A node as the taker of the rows of a level.
 *
 * @param reversed whether it takes the last row of an evaluation first, as all do but the peers
 * @param ranks the order of the rows that it had stored when the run began, by their facts
 */
record Taker(Timeline times, boolean reversed, Map<List<Entry>, Integer> ranks) {}
