package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** One run of the random rules and edits of a seed, under one policy. */
final class Script {
  /** Keeps the few scripts with very many matches from taking most of the time. */
  private static final int MOST_LINES = 1500;

  final List<String> trace = new ArrayList<>();
  final RandomRules rules;
  final Session session = new Session();
  final List<Matcher> matchers = new ArrayList<>();

  /** How many evaluations have left a rule searched. */
  int searched;

  private final BetaNetwork network;
  private final Random random;
  private final boolean anyOrder;
  private final boolean silent;
  private final List<Recorder> agendas = new ArrayList<>();
  private final int range;
  private int changes;

  /** Notes what an agenda can see. A third of the matches keep their memo, as logical facts do. */
  private final class Recorder implements Agenda {
    final boolean eager = random.nextInt(4) == 0;
    final boolean keepsAll = random.nextInt(4) == 0;
    final int rule = agendas.size();

    @Override
    public ActivationFilter activationFilter() {
      return null;
    }

    @Override
    public boolean isEager() {
      return eager;
    }

    @Override
    public boolean needsFiredMatches() {
      return keepsAll || eager;
    }

    @Override
    public boolean allowsAnyOrder() {
      return anyOrder;
    }

    @Override
    public boolean awaitsMatches() {
      return false;
    }

    @Override
    public void expect() {}

    @Override
    public void offer(StagedTuple match, boolean renewed) {
      trace.add(
          rule
              + (renewed ? " renews " : " makes ")
              + show(match)
              + (anyOrder ? "" : "@" + cause(match)));
    }

    @Override
    public boolean isWaiting(StagedTuple match) {
      return false;
    }

    @Override
    public void withdraw(StagedTuple match) {
      if (eager || match.memo() != null) {
        trace.add(rule + " ends " + (eager ? factsOf(match) : match.memo()));
      }
    }

    @Override
    public void searched() {}

    @Override
    public void storesForOrder() {}

    @Override
    public void foundStale(Key key) {}
  }

  Script(int seed, Policy policy, boolean anyOrder, boolean silent) {
    this.anyOrder = anyOrder;
    this.silent = silent;
    random = new Random(new SplittableRandom(seed).nextLong());
    rules = new RandomRules(random);
    range = 2 + random.nextInt(3);
    network = new BetaNetwork(new Environment(session, policy, () -> false));
    rules.rules.forEach(this::open);
  }

  private void open(RulePlan rule) {
    agendas.add(new Recorder());
    matchers.add(network.open(rule, agendas.get(agendas.size() - 1)));
  }

  static String show(Row match) {
    return match == null
        ? ""
        : show(match.parent())
            + (match.value() instanceof int[] count
                ? count[0]
                : match.value() == null ? "" : match.value())
            + " ";
  }

  private static String factsOf(Row match) {
    return match == null
        ? ""
        : factsOf(match.parent()) + (match.value() instanceof Fact fact ? fact + " " : "");
  }

  /** Drools keeps the latest change among a match's facts, which no-loop asks about. */
  private static int cause(Row match) {
    return match == null
        ? 0
        : Math.max(cause(match.parent()), match.value() == null ? 0 : (int) match.cause());
  }

  Script run() {
    for (int count = random.nextInt(12); count > 0; count--) {
      insert();
    }
    int rounds = 2 + random.nextInt(30);
    int storeAt = random.nextInt(2 * rounds);
    for (int round = 0; round < rounds && trace.size() < MOST_LINES; round++) {
      for (int rule = 0; rule < matchers.size(); rule++) {
        if (random.nextInt(matchers.size()) == 0 || random.nextInt(3) == 0) {
          fire(rule, anyOrder || random.nextBoolean() ? Integer.MAX_VALUE : random.nextInt(4));
        }
      }
      if (round == storeAt) {
        matchers.forEach(Matcher::store);
      }
      for (int count = 1 + random.nextInt(random.nextBoolean() ? 1 : 5); count > 0; count--) {
        edit();
      }
    }
    for (int rule = 0; rule < matchers.size(); rule++) {
      fire(rule, Integer.MAX_VALUE);
    }
    return this;
  }

  private void fire(int rule, int most) {
    Matcher matcher = matchers.get(rule);
    trace.add("evaluate " + rule);
    int start = trace.size();
    matcher.evaluate();
    searched += matcher.isSearched() ? 1 : 0;
    for (int fired = 0; fired < most; fired++) {
      StagedTuple match = matcher.matches().next();
      if (match == null) {
        break;
      }
      trace.add(rule + " fires " + show(match));
      if (factsOf(match).hashCode() % 3 == 0) {
        match.setMemo(factsOf(match));
      } else {
        matcher.release(match);
      }
    }
    if (!anyOrder && random.nextInt(20) == 0) {
      matcher.matches().clear();
    }
    if (anyOrder) {
      Collections.sort(trace.subList(start, trace.size()));
    }
  }

  private void insert() {
    Fact fact = new Fact(++changes, random.nextInt(3));
    Arrays.setAll(fact.values, field -> random.nextInt(range));
    session.facts.add(fact);
    trace.add("insert " + fact + Arrays.toString(fact.values));
    session.announce(fact, changes, false);
  }

  private void edit() {
    int choice = random.nextInt(40);
    if ((choice < 9 && session.facts.size() < 12) || session.facts.isEmpty()) {
      insert();
      return;
    }
    Fact fact = session.facts.get(random.nextInt(session.facts.size()));
    if (choice < 15) {
      trace.add("delete " + fact);
      session.delete(fact, ++changes);
    } else if (choice == 15) {
      for (Fact other : List.copyOf(session.facts)) {
        if (other.type == fact.type) {
          trace.add("delete " + other);
          session.delete(other, ++changes);
        }
      }
      insert();
      insert();
    } else if (choice < 23) {
      trace.add("touch " + fact);
      session.announce(fact, ++changes, true);
    } else {
      fact.values[random.nextInt(2)] = random.nextInt(200) == 0 ? Fact.ODD : random.nextInt(range);
      boolean announced = !silent || choice > 24;
      trace.add((announced ? "update " : "set ") + fact + Arrays.toString(fact.values));
      if (announced) {
        session.announce(fact, ++changes, false);
      }
    }
  }
}
