package dev.corgi.kie.internal.boot;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The configurations of the Spring Boot applications that are running, the youngest first. {@code
 * SpringInitializer} brings them, and is the only class that names Spring's.
 */
final class SpringApplications {
  private static final List<Application> RUNNING = new CopyOnWriteArrayList<>();

  private SpringApplications() {}

  private static final class Application {
    final Supplier<Source> reader;
    final BooleanSupplier ended;
    volatile @Nullable Source read;

    Application(Supplier<Source> reader, BooleanSupplier ended) {
      this.reader = reader;
      this.ended = ended;
    }

    boolean hasEnded() {
      return ended.getAsBoolean();
    }

    Source source() {
      Source source = read;
      if (source == null) {
        source = reader.get();
        read = source;
      }
      return source;
    }
  }

  /** Adds an application that is starting, and returns what has its configuration read anew. */
  static Runnable add(
      Supplier<Iterable<String>> keys,
      Function<String, @Nullable String> lookup,
      BooleanSupplier ended) {
    Application application =
        new Application(() -> Source.of("Spring Boot's configuration", keys.get(), lookup), ended);
    RUNNING.removeIf(Application::hasEnded);
    RUNNING.add(0, application);
    return () -> application.read = null;
  }

  static void addTo(List<Source> sources) {
    boolean anyEnded = false;
    for (Application application : RUNNING) {
      if (application.hasEnded()) {
        anyEnded = true;
      } else {
        sources.add(application.source());
      }
    }
    if (anyEnded) {
      RUNNING.removeIf(Application::hasEnded);
    }
  }
}
