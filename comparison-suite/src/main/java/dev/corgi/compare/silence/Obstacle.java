package dev.corgi.compare.silence;

import java.util.function.Predicate;

/**
 * One thing that keeps a branch of a rule from firing.
 *
 * @param reason what it is, as a clause
 * @param remedy what another rule may do about it, as a verb phrase
 * @param removedBy tells whether a consequence does that
 */
record Obstacle(String reason, String remedy, Predicate<Effects> removedBy) {
  static Obstacle lasting(String reason) {
    return new Obstacle(reason, "", effects -> false);
  }
}
