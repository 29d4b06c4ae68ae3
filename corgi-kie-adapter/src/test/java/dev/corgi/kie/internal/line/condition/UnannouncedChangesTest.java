package dev.corgi.kie.internal.line.condition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** A new fact meets the live values of old ones, among few facts as among many. */
public class UnannouncedChangesTest {
  public static final class Card {
    private int limit = 5;

    public int getLimit() {
      return limit;
    }
  }

  /** Each of its amounts is 5 until it is drained, and then 1. */
  public static final class Wallet {
    private final int id;
    private final Card card = new Card();
    private final List<Integer> coins = new ArrayList<>(Collections.nCopies(5, 1));
    private int cents = 5;

    Wallet(int id) {
      this.id = id;
    }

    public int getId() {
      return id;
    }

    public Card getCard() {
      return card;
    }

    public List<Integer> getCoins() {
      return coins;
    }

    public int getCents() {
      return cents;
    }

    void drain() {
      cents = 1;
      card.limit = 1;
      coins.subList(1, coins.size()).clear();
    }

    @Override
    public String toString() {
      return "wallet " + id;
    }
  }

  private static final int DRAINED = 3;

  /** The x of an A is the id of a wallet, and that of a B an amount. */
  static Stream<Arguments> conditions() {
    return Stream.of(
            "$w : Wallet() $b : B(x <= $w.card.limit)",
            "$b : B() $w : Wallet(card.limit >= $b.x)",
            "$w : Wallet() $b : B(id == $w.id, x <= $w.card.limit)",
            "$w : Wallet() $b : B(x <= $w.coins.size())",
            "$b : B() $w : Wallet(coins.size() >= $b.x)",
            "$w : Wallet() $b : B(x <= $w.cents)",
            "$b : B() $w : Wallet(cents >= $b.x)",
            "$b : B() $w : Wallet(cents >= $b.x, cents < $b.x + 10)",
            "$w : Wallet() $b : B(x + fee <= $w.id)",
            "$b : B() $w : Wallet(id >= $b.x + fee)",
            "$w : Wallet() $b : B() eval($w.getId() >= fee)",
            "$w : A() $b : B() not Wallet(id == $w.x, cents < $b.x)",
            "$w : A() $b : B() exists Wallet(id == $w.x, cents >= $b.x)",
            "$w : A() $b : B() not Wallet(id == $w.x, cents < $w.id)",
            "$w : A() $b : B() exists Wallet(id == $w.x, card.limit >= $w.id)",
            "$w : Wallet() $b : B() not A(x == $w.id, id > $w.cents)",
            "$w : Wallet() $b : B() exists A(x == $w.id, id <= $w.coins.size())")
        .flatMap(
            conditions ->
                Arrays.stream(Compiler.values())
                    .flatMap(
                        compiler -> {
                          Named<KieBase> base =
                              Named.of(compiler + " " + conditions, build(compiler, conditions));
                          return Stream.of(Arguments.of(base, 5), Arguments.of(base, 200));
                        }));
  }

  @ParameterizedTest(name = "{0} among {1}")
  @MethodSource("conditions")
  void newFactMeetsLiveValues(KieBase base, int wallets) {
    assertThat(Twins.sameUnverified(base, script(wallets, true)))
        .as("the firings, which the change must affect")
        .isNotEqualTo(Twins.run(base, Sessions.PHREAK, script(wallets, false)));
  }

  private static BiConsumer<KieSession, List<String>> script(int count, boolean changes) {
    return (session, log) -> {
      session.setGlobal("fee", 0);
      List<Wallet> wallets = IntStream.range(0, count).mapToObj(Wallet::new).toList();
      for (Wallet wallet : wallets) {
        session.insert(wallet);
        session.insert(new Fact.A(3, wallet.id));
      }
      for (int step = 0; step < 3; step++) {
        session.insert(new Fact.B(DRAINED, 3));
        session.fireAllRules();
        log.add("end of step " + step);
        if (changes) {
          wallets.get(DRAINED - step).drain();
          session.setGlobal("fee", step + 1);
        }
      }
    };
  }

  private static KieBase build(Compiler compiler, String conditions) {
    return compiler.build(
        Twins.HEADER
            + """
            import dev.corgi.kie.internal.line.condition.UnannouncedChangesTest.Wallet;
            global Integer fee;
            rule pay when %s then log.add($w + " " + %s); end
            """
                .formatted(conditions, conditions.startsWith("$w : A") ? "$w.getX()" : "$b"));
  }
}
