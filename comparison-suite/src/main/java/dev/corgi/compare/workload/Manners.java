package dev.corgi.compare.workload;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.kie.api.runtime.KieSession;

/** Guests for manners.drl and greedy.drl, each with two or three of three hobbies. */
final class Manners implements Job {
  private static final int[] HOBBY_SETS = {0b011, 0b101, 0b110, 0b111};

  private final int guests;
  private final boolean sameFirings;
  private final Job inserts;
  private final Map<Integer, Integer> seats = new HashMap<>();

  /** Any valid seating is right, as the path of the search depends on the order of firings. */
  static Job search(int guests) {
    return new Manners(guests, false);
  }

  /** The seating must be valid, and the engines must reach it by the same firings. */
  static Job greedy(int guests) {
    return new Manners(guests, true);
  }

  private Manners(int guests, boolean sameFirings) {
    this.guests = guests;
    this.sameFirings = sameFirings;
    List<Item> facts = new ArrayList<>();
    for (int guest = 0; guest < guests; guest++) {
      for (int hobby = 0; hobby < 3; hobby++) {
        if ((hobbies(guest) >> hobby & 1) != 0) {
          facts.add(new Item.A().with(guest, guest % 2, hobby));
        }
      }
    }
    facts.add(new Item.B().with(guests, 0, 0));
    inserts = Job.inserting(facts, ALL);
  }

  private static int hobbies(int guest) {
    return HOBBY_SETS[guest * 0x9E3779B1 >>> 30];
  }

  @Override
  public void run(KieSession session, IntConsumer fire) {
    seats.clear();
    session.setGlobal("seats", seats);
    inserts.run(session, fire);
  }

  @Override
  public String outcome(Digest firings) {
    int[] row =
        IntStream.rangeClosed(1, guests)
            .filter(seats::containsKey)
            .map(seat -> requireNonNull(seats.get(seat)))
            .distinct()
            .toArray();
    if (row.length < guests
        || !IntStream.range(1, guests)
            .allMatch(
                i ->
                    (row[i] + row[i - 1]) % 2 == 1
                        && (hobbies(row[i]) & hobbies(row[i - 1])) != 0)) {
      throw new IllegalStateException("The seating is not valid: " + seats);
    }
    return "a valid seating of "
        + guests
        + " guests"
        + (sameFirings ? " in " + firings.unordered() : "");
  }
}
