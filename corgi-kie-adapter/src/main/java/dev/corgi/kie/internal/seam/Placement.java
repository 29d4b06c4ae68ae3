package dev.corgi.kie.internal.seam;

/**
 * Where a rule runs.
 *
 * @param onCorgi whether CORGI matches it
 * @param hasJoin false if the alpha network alone decides the rule, so that no matcher is involved
 */
public record Placement(
    String packageName,
    String rule,
    String qualifiedName,
    boolean onCorgi,
    boolean hasJoin,
    String reason) {

  public Placement movedToPhreak(String why) {
    return hasJoin ? new Placement(packageName, rule, qualifiedName, false, true, why) : this;
  }
}
