package dev.corgi.core.internal.match;

/** A bit matrix would take more room than its memory allows. */
public final class BudgetException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  BudgetException(String condition, long needed, long limit) {
    super(
        "The truth table of `"
            + condition
            + "` needs about "
            + (needed >> 10)
            + " KB, and the budget for all truth tables is "
            + (limit >> 10)
            + " KB. Add an equality or a range between the two patterns, or raise the budget.");
  }
}
