package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands the changes of a node or a source to all who take them, as one peer each. */
public final class Propagator {
  private static final StagedChanges[] NONE = {};

  private final Environment clock;
  private StagedChanges[] inputs = NONE;

  public Propagator(Environment clock) {
    this.clock = clock;
  }

  /** Serves one more input, to which all that the others hold comes as new. */
  public void add(StagedChanges input) {
    add(input, members());
  }

  /** The same, with the {@link #members} in the order in which they are to be staged. */
  public void add(StagedChanges input, List<StagedTuple> members) {
    for (int i = 0; i < members.size(); i++) {
      input.insert(peerFor(members.get(i), input));
    }
    inputs = Arrays.copyOf(inputs, inputs.length + 1);
    inputs[inputs.length - 1] = input;
  }

  /** Lists what its takers hold or have yet to take, by the time of its last change. */
  public List<StagedTuple> members() {
    return inputs.length == 0 ? List.of() : inputs[0].members();
  }

  /** Stops serving an input, and drops what waits there and what was made of its tuples. */
  public void close(StagedChanges input) {
    for (StagedTuple tuple : input.unorderedMembers()) {
      tuple.forget();
      if (tuple.isCopy && tuple.parent() == null) {
        // Its source knows a fact by its first tuple, and nobody by a copy once that is dropped.
        tuple.leavePeers();
      }
    }
    release(input);
  }

  /** Stops serving an input, and leaves the tuples that it has delivered as they are. */
  public void release(StagedChanges input) {
    inputs = Arrays.stream(inputs).filter(other -> other != input).toArray(StagedChanges[]::new);
    input.close();
  }

  public List<StagedChanges> inputs() {
    return List.of(inputs);
  }

  /** Serves another input in the place of one, and tells neither. */
  public void replace(StagedChanges old, StagedChanges successor) {
    inputs[Arrays.asList(inputs).indexOf(old)] = successor;
  }

  public StagedChanges firstTaker() {
    return inputs[0];
  }

  public int takers() {
    return inputs.length;
  }

  /** Tells that a new evaluation begins. A sole input has been emptied since the last one. */
  public void begin() {
    if (inputs.length > 1) {
      for (StagedChanges input : inputs) {
        input.begin();
      }
    }
  }

  /** Empties the inputs of all its takers. */
  public void clear() {
    for (StagedChanges input : inputs) {
      input.clear();
    }
  }

  public void insert(StagedTuple tuple) {
    StagedChanges[] all = inputs;
    tuple.stamp = clock.tick();
    tuple.input = all[0];
    all[0].insert(tuple);
    for (int i = all.length - 1; i > 0; i--) {
      all[i].insert(peerFor(tuple, all[i]));
    }
  }

  private static StagedTuple peerFor(StagedTuple tuple, StagedChanges input) {
    StagedTuple peer = tuple.copy();
    peer.isCopy = true;
    peer.input = input;
    peer.stamp = tuple.stamp;
    peer.peer = tuple.peer;
    tuple.peer = peer;
    return peer;
  }

  /** Reports an update of a row. One that waits to be taken moves to where a new one would go. */
  public void update(StagedTuple tuple, @Nullable Object cause) {
    if (tuple.peer == tuple) {
      tuple.stamp = clock.tick();
      tuple.setCause(cause);
      requireNonNull(tuple.input).updateSole(tuple);
    } else {
      updatePeers(tuple, cause);
    }
  }

  private void updatePeers(StagedTuple tuple, @Nullable Object cause) {
    long now = clock.tick();
    boolean unseen = isUnseen(tuple);
    StagedTuple peer = tuple;
    do {
      StagedChanges input = requireNonNull(peer.input);
      peer.stamp = now;
      if (unseen) {
        peer.setCause(cause);
        input.updateUnseen(peer);
      } else if (input.isReversed() || peer.state == StagedTuple.SETTLED) {
        peer.setCause(cause);
        input.updateAnew(peer);
      }
      peer = peer.peer;
    } while (peer != tuple);
  }

  /**
   * Tells whether a row is still new to the first of several takers. The others then take its
   * change early.
   */
  private static boolean isUnseen(StagedTuple tuple) {
    StagedTuple peer = tuple;
    do {
      if (peer.state == StagedTuple.INSERTED && requireNonNull(peer.input).isReversed()) {
        return true;
      }
      peer = peer.peer;
    } while (peer != tuple);
    return false;
  }

  /** Reports an update. A change that waits to be taken keeps its place. */
  public void updateInPlace(StagedTuple tuple, @Nullable Object cause) {
    long now = clock.tick();
    StagedTuple peer = tuple;
    do {
      peer.stamp = now;
      peer.setCause(cause);
      requireNonNull(peer.input).update(peer);
      peer = peer.peer;
    } while (peer != tuple);
  }

  public void delete(StagedTuple tuple) {
    boolean unseen = tuple.peer != tuple && isUnseen(tuple);
    StagedTuple peer = tuple;
    do {
      requireNonNull(peer.input).delete(peer, unseen);
      peer = peer.peer;
    } while (peer != tuple);
  }

  /** Reports the deletion of a fact, whose cause its takers pass on. */
  public void delete(StagedTuple tuple, @Nullable Object cause) {
    StagedTuple peer = tuple;
    do {
      peer.setCause(cause);
      requireNonNull(peer.input).delete(peer);
      peer = peer.peer;
    } while (peer != tuple);
  }
}
