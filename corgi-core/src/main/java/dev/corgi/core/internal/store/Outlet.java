package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands the changes of a node or a source to all who take them, as one twin each. */
public final class Outlet {
  private static final Inbox[] NONE = {};

  private final Environment clock;
  private Inbox[] inboxes = NONE;

  public Outlet(Environment clock) {
    this.clock = clock;
  }

  /** Serves one more inbox, to which all that the others hold comes as new. */
  public void add(Inbox inbox) {
    for (Link link : members()) {
      inbox.insert(twinFor(link, inbox));
    }
    inboxes = Arrays.copyOf(inboxes, inboxes.length + 1);
    inboxes[inboxes.length - 1] = inbox;
  }

  /** Lists what its takers hold or have yet to take, by the time of its last change. */
  public List<Link> members() {
    return inboxes.length == 0 ? List.of() : inboxes[0].members();
  }

  /** Stops serving an inbox, and drops what waits there and what was made of its links. */
  public void close(Inbox inbox) {
    for (Link link : inbox.unorderedMembers()) {
      link.forget();
      if (link.isCopy && link.parent() == null) {
        // Its source knows a fact by its first link, and nobody by a copy once that is dropped.
        link.leaveTwins();
      }
    }
    release(inbox);
  }

  /** Stops serving an inbox, and leaves the links that it has delivered as they are. */
  public void release(Inbox inbox) {
    inboxes = Arrays.stream(inboxes).filter(other -> other != inbox).toArray(Inbox[]::new);
    inbox.close();
  }

  public List<Inbox> inboxes() {
    return List.of(inboxes);
  }

  /** Serves another inbox in the place of one, and tells neither. */
  public void replace(Inbox old, Inbox successor) {
    inboxes[Arrays.asList(inboxes).indexOf(old)] = successor;
  }

  public Inbox firstTaker() {
    return inboxes[0];
  }

  public int takers() {
    return inboxes.length;
  }

  /** Tells that a new evaluation begins. A sole inbox has been emptied since the last one. */
  public void begin() {
    if (inboxes.length > 1) {
      for (Inbox inbox : inboxes) {
        inbox.begin();
      }
    }
  }

  public void insert(Link link) {
    Inbox[] all = inboxes;
    link.stamp = clock.tick();
    link.inbox = all[0];
    all[0].insert(link);
    for (int i = all.length - 1; i > 0; i--) {
      all[i].insert(twinFor(link, all[i]));
    }
  }

  private static Link twinFor(Link link, Inbox inbox) {
    Link twin = link.copy();
    twin.isCopy = true;
    twin.inbox = inbox;
    twin.stamp = link.stamp;
    twin.twin = link.twin;
    link.twin = twin;
    return twin;
  }

  /** Reports an update of a row. One that waits to be taken moves to where a new one would go. */
  public void update(Link link, @Nullable Object cause) {
    if (link.twin == link) {
      link.stamp = clock.tick();
      link.setCause(cause);
      requireNonNull(link.inbox).updateSole(link);
    } else {
      updateTwins(link, cause);
    }
  }

  private void updateTwins(Link link, @Nullable Object cause) {
    long now = clock.tick();
    boolean unseen = false;
    Link twin = link;
    do {
      unseen |= twin.state == Link.INSERTED && requireNonNull(twin.inbox).isReversed();
      twin = twin.twin;
    } while (twin != link);
    do {
      Inbox inbox = requireNonNull(twin.inbox);
      twin.stamp = now;
      if (unseen) {
        twin.setCause(cause);
        inbox.updateUnseen(twin);
      } else if (inbox.isReversed() || twin.state == Link.SETTLED) {
        twin.setCause(cause);
        inbox.updateAnew(twin);
      }
      twin = twin.twin;
    } while (twin != link);
  }

  /** Reports an update. A change that waits to be taken keeps its place. */
  public void updateInPlace(Link link, @Nullable Object cause) {
    long now = clock.tick();
    Link twin = link;
    do {
      twin.stamp = now;
      twin.setCause(cause);
      requireNonNull(twin.inbox).update(twin);
      twin = twin.twin;
    } while (twin != link);
  }

  public void delete(Link link) {
    Link twin = link;
    do {
      requireNonNull(twin.inbox).delete(twin);
      twin = twin.twin;
    } while (twin != link);
  }

  /** Reports a deletion whose cause its takers pass on. */
  public void delete(Link link, @Nullable Object cause) {
    Link twin = link;
    do {
      twin.setCause(cause);
      twin = twin.twin;
    } while (twin != link);
    delete(link);
  }
}
