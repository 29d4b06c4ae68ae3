package dev.corgi.kie;

/** The matchers that a rule can run on. */
public enum Engine {
  /** CORGI, which finds matches on demand. */
  CORGI,
  /** Drools' own matcher. */
  PHREAK
}
