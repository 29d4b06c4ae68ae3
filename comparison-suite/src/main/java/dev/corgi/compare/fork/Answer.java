package dev.corgi.compare.fork;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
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

  /** Goes on to another task if this one succeeded, or else passes the failure on. */
  public <S> Answer<S> then(Supplier<Answer<S>> next) {
    return isOk() ? next.get() : none(status, detail);
  }

  public String problem() {
    return status.words() + (detail.isEmpty() ? "" : ": " + detail);
  }
}
