package dev.corgi.kie.fuzz;

import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Settings under which a program runs on CORGI.
 *
 * @param ordered whether the run must be in Phreak's order
 * @param extra what else happens in the run
 */
record Variant(String name, Settings settings, boolean ordered, Extra extra) {
  enum Extra {
    NONE,
    /** A listener asks for cancelled matches. */
    LISTENS,
    /** At some step the facts get Drools' own tuples, as before a change of rules. */
    RESTAGES
  }

  /** Every partial match is stored, under each tuning. */
  static final List<Variant> STORED = tunings("stored", Integer.MAX_VALUE, true);

  /** Every join is searched on demand, under each tuning. */
  static final List<Variant> ON_DEMAND = tunings("on demand", 1, false);

  /** Rules go on demand, come back to stored rows, and go again. */
  static final List<Variant> RETURNING = tunings("returning", 2, false).subList(0, 2);

  /** Each evaluation is checked against nested loops, which only few facts allow. */
  static final List<Variant> VERIFIED =
      List.of(new Variant("verified", Sessions.VERIFIED, false, Extra.LISTENS));

  private static List<Variant> tunings(String name, int lookahead, boolean ordered) {
    List<Variant> all =
        new ArrayList<>(
            Stream.of("default", "large", "small")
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
                            Extra.NONE))
                .toList());
    all.add(new Variant(name + ", restaged", all.get(1).settings, ordered, Extra.RESTAGES));
    return all;
  }
}
