package dev.corgi.kie.internal;

/**
 * Where a rule runs.
 *
 * @param onCorgi whether CORGI matches it
 * @param hasJoin false if the alpha network alone decides the rule, so that no matcher is involved
 */
public record Placement(
    String packageName, String rule, boolean onCorgi, boolean hasJoin, String reason) {
  /** Tells whether the rule is on Phreak although nobody asked for that. */
  boolean fellBack() {
    return hasJoin && !onCorgi && !reason.equals(Obstacles.ANNOTATED);
  }

  Placement movedToPhreak(String why) {
    return hasJoin ? new Placement(packageName, rule, false, true, why) : this;
  }
}
