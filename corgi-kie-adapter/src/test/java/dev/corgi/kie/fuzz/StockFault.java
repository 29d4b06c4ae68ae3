package dev.corgi.kie.fuzz;

import java.util.List;
import java.util.regex.Pattern;
import org.kie.api.conf.KieBaseOption;
import org.kie.internal.conf.IndexLeftBetaMemoryOption;
import org.kie.internal.conf.IndexRightBetaMemoryOption;
import org.kie.internal.conf.ShareBetaNodesOption;

/**
 * The faults of Drools that can excuse a difference. {@link StockFaultsTest} shows each of them,
 * and a {@link Dispute} still needs evidence that stock is wrong in the run at hand.
 */
enum StockFault {
  /** An accumulate that cannot take a fact back keeps its result when an earlier fact changes. */
  STALE_RESULT("\\b(min|max)\\(|action\\((?!.*reverse)", Cure.NONE),
  /** An accumulate's result that comes back is lost at a not over a group that follows it. */
  LOST_RESULT("(?s)(\\b(min|max)\\(|[<>]=? 1\\)|List\\(size).*(not \\(\\(|forall)", Cure.NONE),
  /** The range index of a not or an exists disagrees with its constraint. */
  RANGE_INDEX("(not|exists|forall).*[<>]", Cure.NO_INDEXES),
  /** A not or an exists goes on counting a fact that was updated to another key. */
  STALE_BLOCKER("(not|exists) \\(?(\\$f\\d+ : )?\\w+\\(.*==", Cure.NO_INDEXES),
  /** A hash index files a fact under a key that is not its own, so that its partners miss it. */
  WRONG_BUCKET("==", Cure.NO_INDEXES),
  /** Rules that share an accumulate, the join before one or a group lose or repeat a match. */
  SHARED_RESULT("accumulate|collect|groupby|forall|\\(\\(", Cure.NO_SHARING),
  /** A caller gets a row twice if facts of that row change together, and one copy never ends. */
  DOUBLED_CALL("(pair|near)\\(", Cure.NONE);

  /** How to build the rules so that stock does not have a fault. */
  enum Cure {
    NONE,
    NO_INDEXES,
    NO_SHARING;

    List<KieBaseOption> options() {
      return switch (this) {
        case NONE -> List.of();
        case NO_INDEXES -> List.of(IndexLeftBetaMemoryOption.NO, IndexRightBetaMemoryOption.NO);
        case NO_SHARING -> List.of(ShareBetaNodesOption.NO);
      };
    }
  }

  final Cure cure;

  private final Pattern shape;

  StockFault(String shape, Cure cure) {
    this.shape = Pattern.compile(shape);
    this.cure = cure;
  }

  /** Tells whether a rule has the conditions that it takes. */
  boolean canStrike(String conditions) {
    return shape.matcher(conditions).find();
  }
}
