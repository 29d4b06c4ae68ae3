package dev.corgi.kie.internal.boot;

/** Drools 7 has none of the services of later ones, but makes each class that a kie.conf names. */
public final class Drools7Notice {
  public Drools7Notice() {
    if (Support.adapter() == null && Support.isWanted()) {
      Support.warn(Support.problem());
    }
  }
}
