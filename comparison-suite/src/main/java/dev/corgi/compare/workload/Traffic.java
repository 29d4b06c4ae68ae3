package dev.corgi.compare.workload;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionsPool;
import org.kie.api.runtime.StatelessKieSession;

/** Requests that each get a KieSession of their own. They change their facts, so they run once. */
final class Traffic implements Job {
  private final Sessions sessions;
  private final Deque<Collection<?>> requests;

  /** Where a service gets its KieSessions. */
  enum Sessions {
    NEW,
    POOLED,
    STATELESS
  }

  Traffic(Sessions sessions, List<? extends Collection<?>> requests) {
    this.sessions = sessions;
    this.requests = new ArrayDeque<>(requests);
  }

  /** Answers the next request. */
  @Override
  public void run(KieSession session, IntConsumer fire) {
    requests.remove().forEach(session::insert);
    fire.accept(ALL);
  }

  /** Answers every request, and returns what is left to dispose of. */
  Runnable serve(KieBase base, @Nullable Digest digest) {
    if (sessions == Sessions.STATELESS) {
      StatelessKieSession session = base.newStatelessKieSession();
      if (digest != null) {
        session.addEventListener(digest);
      }
      requests.forEach(session::execute);
      return () -> {};
    }
    KieSessionsPool pool = sessions == Sessions.POOLED ? base.newKieSessionsPool(1) : null;
    while (!requests.isEmpty()) {
      KieSession session = pool != null ? pool.newKieSession() : base.newKieSession();
      if (digest != null) {
        session.addEventListener(digest);
      }
      run(session, session::fireAllRules);
      session.dispose();
    }
    return pool != null ? pool::shutdown : () -> {};
  }
}
