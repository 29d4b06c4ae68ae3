package dev.corgi.kie.fuzz;

import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Settings under which a program runs on CORGI.
 *
 * @param ordered whether the run must be in Phreak's order
 * @param listens whether a listener asks for cancelled matches
 */
record Variant(String name, Settings settings, boolean ordered, boolean listens) {
  /** Every partial match is stored, under each tuning. */
  static final List<Variant> STORED = tunings("stored", Integer.MAX_VALUE, true);

  /** Every join is searched on demand, under each tuning. */
  static final List<Variant> ON_DEMAND = tunings("on demand", 1, false);

  /** Each evaluation is checked against nested loops, which only few facts allow. */
  static final List<Variant> VERIFIED =
      List.of(new Variant("verified", Sessions.VERIFIED, false, true));

  private static List<Variant> tunings(String name, int lookahead, boolean ordered) {
    return Stream.of("default", "large", "small")
        .map(
            tuning ->
                new Variant(
                    name + ", " + tuning + " tuning",
                    Sessions.corgiWith(
                        Map.of(
                            "corgi.lookahead",
                            String.valueOf(lookahead),
                            "corgi.internal.tuning",
                            tuning)),
                    ordered,
                    false))
        .toList();
  }
}
