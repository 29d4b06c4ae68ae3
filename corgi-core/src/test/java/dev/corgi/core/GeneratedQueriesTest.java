package dev.corgi.core;

import static dev.corgi.core.Attribute.constant;
import static dev.corgi.core.Constraint.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A program that makes queries at run time, and needs each answer in time. */
class GeneratedQueriesTest {
  private static final Duration SHORT = Duration.ofMillis(40);

  record Task(int id, int start, int end) {}

  private final Var<Task> a = Var.of(Task.class, "a");
  private final Var<Task> b = Var.of(Task.class, "b");
  private final Var<Task> c = Var.of(Task.class, "c");
  private final WorkingMemory memory = new WorkingMemory();
  private final Query overlap =
      Query.of(a, b).where(less(a.get(k -> k.start()), b.get(k -> k.end() + 1)));
  private int reads;

  private void insert(int tasks) {
    IntStream.range(0, tasks).forEach(id -> memory.insert(new Task(id, id, id + 2)));
  }

  private Query counting(int gap) {
    return Query.of(a, b).where(equal(a.get(this::read), b.get(task -> read(task) - gap)));
  }

  private int read(Task task) {
    reads++;
    return task.start();
  }

  @Test
  void firstOfPlentifulMatchesReadsFewFacts() {
    insert(20_000);
    assertThat(memory.first(counting(5)).map(match -> match.get(b).id())).contains(5);
    assertThat(reads).isEqualTo(12);
  }

  @Test
  void firstFiltersAFactOnceHoweverManyOuterFactsFail() {
    insert(20_000);
    Query query =
        Query.of(a, b)
            .where(
                less(b.get(this::read), constant(10)),
                greater(a.get(Task::start), b.get(task -> task.end() + 500)));
    assertThat(memory.first(query).map(match -> match.get(a).id())).contains(503);
    assertThat(reads).isEqualTo(20_000);
  }

  @Test
  void onlyTheIndexesOfRecentQueriesAreKept() {
    insert(20_000);
    Query standing = counting(1);
    memory.count(standing);
    memory.count(standing);
    List<Query> held = new ArrayList<>();
    List<WeakReference<View>> views = new ArrayList<>();
    for (int gap = 0; gap < 10; gap++) {
      held.add(counting(gap));
      views.add(new WeakReference<>(memory.viewOf(held.get(gap))));
    }
    assertThat(alive(views)).isEqualTo(2);
    reads = 0;
    assertThat(memory.count(standing)).isEqualTo(19_999);
    assertThat(reads).as("readings for the standing query").isZero();

    for (int gap = 10; gap < 30; gap++) {
      held.add(counting(gap));
      memory.viewOf(held.get(gap));
      views.add(new WeakReference<>(memory.viewOf(held.get(gap))));
    }
    assertThat(alive(views)).isLessThanOrEqualTo(2 + 32 / 2);
    assertThat(memory.count(held.get(0))).isEqualTo(20_000);
  }

  private static long alive(List<WeakReference<View>> views) {
    System.gc();
    return views.stream().filter(view -> view.get() != null).count();
  }

  @Test
  void openStreamOutlivesTheIndexesOfItsQuery() {
    Task doomed = new Task(9, 9, 9);
    memory.insertAll(List.of(new Task(0, 0, 0), doomed));
    Iterator<Match> open = memory.stream(Query.of(a)).iterator();
    open.next();
    IntStream.range(0, 5).forEach(gap -> memory.count(counting(gap)));
    memory.delete(doomed);
    assertThat(open).isExhausted();
  }

  /** None has a match, and none can know before it has tried nearly all combinations. */
  private List<Query> hopeless() {
    return List.of(
        Query.of(a, b, c).where(test(List.of(a, b, c), match -> false)),
        Query.of(a, b).where(test(a, b, (x, y) -> x.id() + y.id() < 0)),
        Query.of(a).where(exists(Query.of(b, c).where(test(List.of(a, b, c), match -> false)))));
  }

  @Test
  @Timeout(60)
  void timeLimitEndsEachKindOfCallAndLeavesTheMemoryUsable() {
    insert(30_000);
    List<BiConsumer<Query, Duration>> calls =
        List.of(
            memory::first,
            memory::count,
            (query, limit) -> memory.stream(query, limit).forEach(match -> {}),
            (query, limit) ->
                memory.stream(query, Ranking.by(a, Task::end), limit).forEach(match -> {}));
    Query left = Query.of(a).where(less(a.get(Task::id), constant(0)));
    for (Query query : hopeless()) {
      for (BiConsumer<Query, Duration> call : calls) {
        long start = System.nanoTime();
        assertThatThrownBy(() -> call.accept(query, SHORT))
            .isInstanceOf(TimeLimitException.class)
            .hasMessageContaining("40.0 ms");
        assertThat(Duration.ofNanos(System.nanoTime() - start))
            .isBetween(SHORT, Duration.ofSeconds(3));
      }
    }
    assertThat(memory.first(left, Duration.ofMinutes(1))).isEmpty();
    assertThat(memory.first(overlap, Duration.ofSeconds(Long.MAX_VALUE))).isPresent();
  }

  @Test
  void queryThatIsStoppedAtAnyPointStillHasTheRightAnswer() {
    insert(40);
    for (int stop = 1; stop < 2000; stop += 1 + stop / 8) {
      int[] left = {stop};
      Runnable step =
          () -> {
            if (--left[0] == 0) {
              Thread.currentThread().interrupt();
            }
          };
      Query query =
          Query.of(a, b)
              .where(
                  a.test(task -> run(step)),
                  less(a.get(Task::start), b.get(Task::start)),
                  test(a, b, (x, y) -> run(step) && x.id() + y.id() > 70));
      MatchFeed feed = memory.watch(query);
      List<Match> fed = new ArrayList<>();
      List<Consumer<Query>> calls = List.of(memory::count, memory::first, same -> drain(feed, fed));
      try {
        calls.get(stop % 3).accept(query);
      } catch (CancellationException e) {
        assertThat(Thread.currentThread().isInterrupted()).isTrue();
      }
      Thread.interrupted();
      left[0] = -1;
      assertThat(memory.count(query)).as("after %d tests", stop).isEqualTo(16);
      drain(feed, fed);
      assertThat(fed).isEqualTo(memory.stream(query).toList());
      feed.close();
    }
  }

  private static boolean run(Runnable step) {
    step.run();
    return true;
  }

  private static void drain(MatchFeed feed, List<Match> into) {
    for (var match = feed.poll(); match.isPresent(); match = feed.poll()) {
      into.add(match.get());
    }
  }

  @Test
  @Timeout(60)
  void interruptEndsAHopelessSearch() throws InterruptedException {
    insert(5_000);
    List<RuntimeException> thrown = new ArrayList<>();
    Thread searcher =
        new Thread(
            () -> {
              try {
                memory.first(hopeless().get(0));
              } catch (RuntimeException e) {
                thrown.add(e);
              }
            });
    searcher.start();
    searcher.join(100);
    searcher.interrupt();
    searcher.join();
    assertThat(thrown).singleElement().isInstanceOf(CancellationException.class);
    assertThat(memory.first(overlap)).isPresent();
  }

  @Test
  void queryTellsItsConstraintsAndItsBound() {
    Query query =
        Query.of(a, b)
            .where(
                or(equal(a.get("id", Task::id), constant(3)), a.test(task -> true)),
                less(a.get("end", Task::end), b.get(Task::start)),
                not(Query.of(c).where(equal(c.get("id", Task::id), a.get("id", Task::id)))));
    assertThat(query)
        .hasToString(
            "Query[a, b] where (a.id == 3 or test(a)) and a.end < f(b) and not(Query[c] where c.id"
                + " == a.id)");
    assertThat(query.bound()).isEqualTo(Bound.LOGLINEAR);
    assertThat(hopeless())
        .extracting(Query::bound)
        .containsExactly(Bound.BACKTRACKING, Bound.QUADRATIC, Bound.BACKTRACKING);
  }

  @Test
  void mistakesAreNamed() {
    insert(1);
    assertThatThrownBy(
            () -> memory.first(Query.of(a).where(equal(a.get("id", Task::id), constant(0L)))))
        .hasMessageContainingAll("a.id is of type Integer", "Long");
    assertThatThrownBy(() -> less(constant(1), constant(2)))
        .hasMessageContaining("1 < 2 compares two constants");
    assertThatThrownBy(Constraint::or).hasMessageContaining("without alternatives");
    assertThatThrownBy(() -> memory.first(overlap, Duration.ofMillis(-1)))
        .hasMessageContaining("zero or more");
  }
}
