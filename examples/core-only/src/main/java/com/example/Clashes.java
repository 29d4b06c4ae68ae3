package com.example;

import static dev.corgi.core.Constraint.equal;
import static dev.corgi.core.Constraint.greater;
import static dev.corgi.core.Constraint.less;

import dev.corgi.core.Query;
import dev.corgi.core.Var;
import dev.corgi.core.WorkingMemory;

/** Finds bookings that overlap. */
public final class Clashes {
  record Booking(String room, int start, int end) {}

  private Clashes() {}

  public static void main(String[] args) {
    Var<Booking> first = Var.of(Booking.class, "first");
    Var<Booking> second = Var.of(Booking.class, "second");
    Query clash =
        Query.of(first, second)
            .where(
                equal(second.get(Booking::room), first.get(Booking::room)),
                greater(second.get(Booking::start), first.get(Booking::start)),
                less(second.get(Booking::start), first.get(Booking::end)));

    WorkingMemory memory = new WorkingMemory();
    memory.insert(new Booking("Atrium", 9, 12));
    memory.insert(new Booking("Atrium", 11, 13));
    memory.insert(new Booking("Library", 10, 11));
    memory.stream(clash).forEach(match -> System.out.println("Clash: " + match.get(second)));
  }
}
