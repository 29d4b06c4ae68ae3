package dev.corgi.compare.silence;

/**
 * One thing that keeps a branch of a rule from firing.
 *
 * @param reason what it is, as a clause
 * @param lasts whether no other rule could remove it
 */
record Obstacle(String reason, boolean lasts) {
  static Obstacle lasting(String reason) {
    return new Obstacle(reason, true);
  }

  static Obstacle passing(String reason) {
    return new Obstacle(reason, false);
  }
}
