package dev.corgi.compare.report;

import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows on standard error what a command is doing: a bar on a terminal, lines elsewhere. */
public final class Progress implements AutoCloseable {
  private final int steps;
  private final @Nullable ProgressBar bar;
  private int started;

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test for a terminal.
  public Progress(String task, int steps) {
    this.steps = steps;
    bar =
        System.console() == null
            ? null
            : new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(steps)
                .setStyle(ProgressBarStyle.ASCII)
                .hideEta()
                .clearDisplayOnFinish()
                .continuousUpdate()
                .build();
  }

  public void start(String step) {
    if (bar == null) {
      System.err.println("[" + (started + 1) + "/" + steps + "] " + step);
    } else {
      bar.stepTo(started).setExtraMessage(step);
    }
    started++;
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
