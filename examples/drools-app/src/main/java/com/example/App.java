package com.example;

import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;

/** A plain Drools application. Nothing in it names CORGI. */
public final class App {
  /** A room, from one hour to another. */
  public record Booking(String room, int start, int end) {}

  private App() {}

  public static void main(String[] args) {
    KieSession session = KieServices.get().getKieClasspathContainer().newKieSession("clashes");
    session.insert(new Booking("Atrium", 9, 12));
    session.insert(new Booking("Atrium", 11, 13));
    session.insert(new Booking("Library", 10, 11));
    session.fireAllRules();
    session.dispose();
  }
}
