package dev.corgi.compare.fork;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The result of a task, or why there is none. */
public record Answer<R>(Status status, @Nullable R value, String detail) {
  public static <R> Answer<R> none(Status status, String detail) {
    return new Answer<>(status, null, detail);
  }

  public boolean isOk() {
    return status == Status.OK;
  }

  public R get() {
    return requireNonNull(value, this::problem);
  }

  public String problem() {
    return status.words() + (detail.isEmpty() ? "" : ": " + detail);
  }
}
