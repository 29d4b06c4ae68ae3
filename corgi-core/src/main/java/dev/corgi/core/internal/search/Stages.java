package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Step;

/** Makes the stage of each kind of step. */
record Stages(Step step, Frame frame) implements Step.Kinds<Stage> {
  static Stage create(Step step, Frame frame) {
    return step.kind().accept(new Stages(step, frame));
  }

  @Override
  public Stage join(Step.Join kind) {
    return new JoinStage(step, frame);
  }

  @Override
  public Stage filter(Step.Filter kind) {
    return new FilterStage(step, kind, frame);
  }

  @Override
  public Stage expand(Step.Expand kind) {
    return new ExpandStage(step, kind, frame);
  }

  @Override
  public Stage exists(Step.Exists kind) {
    return kind.pattern().hasKeys()
        ? new ExistsStage(step, kind.negated(), frame)
        : new GroupStage(step, kind.negated(), frame);
  }

  @Override
  public Stage groupExists(Step.GroupExists kind) {
    return new GroupStage(step, kind.negated(), frame);
  }

  @Override
  public Stage aggregate(Step.Aggregate kind) {
    return new AggregateStage(step, kind, frame);
  }
}
