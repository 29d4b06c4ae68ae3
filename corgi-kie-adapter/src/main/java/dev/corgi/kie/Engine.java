package dev.corgi.kie;

/** The matchers that a rule can run on. */
public enum Engine {
  /** CORGI, which stores the rows of a join while they are few, and then searches it. */
  CORGI,
  /** Drools' own matcher. */
  PHREAK
}
