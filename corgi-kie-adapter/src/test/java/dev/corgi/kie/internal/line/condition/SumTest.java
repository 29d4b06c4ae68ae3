package dev.corgi.kie.internal.line.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.internal.line.call.Layout;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToLongFunction;
import org.drools.base.rule.Declaration;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.KieSession;
import org.mvel2.MVEL;
import org.mvel2.ParserContext;

/** Whatever is read as a sum of terms has the value that MVEL gives it. */
public class SumTest {
  /** A fact with a whole number of each type. */
  public record Values(int getI, short getS, byte getB, long getL, Integer getW) {
    Values(int n) {
      this(n, (short) (3000 * n), (byte) (12 * n), 7L * n, n + 2);
    }
  }

  private static final List<String> VARIABLES = List.of("$a", "$b", "$c");
  private static final int EXPRESSIONS = Integer.getInteger("sums", 3000);

  private final Random random = new Random(1);

  @Test
  void randomExpressionsSayWhatMvelSays() {
    assumeFalse(
        DroolsVersion.isBefore(10, 2), "older versions have their own copy of this package");
    InternalKnowledgeBase base =
        (InternalKnowledgeBase)
            Compiler.CLASSIC.build(
                "import %s; rule r when $a : Values() $b : Values() $c : Values() then end"
                    .formatted(Values.class.getCanonicalName()));
    Declaration[] declarations =
        base.getReteooBuilder()
            .getTerminalNodes()
            .values()
            .iterator()
            .next()[0]
            .getAllDeclarations();
    KieSession session = Corgi.newKieSession(base, Sessions.PHREAK);
    Map<String, Object> facts = new HashMap<>();
    Row row = null;
    for (int i = 0; i < VARIABLES.size(); i++) {
      Values fact = new Values(3 + 3 * i);
      facts.put(VARIABLES.get(i), fact);
      row = new StagedTuple(row, i, session.insert(fact), null);
    }
    int read = 0;
    for (int n = 0; n < EXPRESSIONS; n++) {
      String text = sum(1);
      Map<Integer, ToLongFunction<Row>> terms =
          Sum.parse(text, declarations, Layout.FIRST.next().next());
      if (terms != null && text.contains("$")) {
        assertThat(total(terms, row)).as(text).isEqualTo(onMvel(text, facts));
        read++;
      }
    }
    session.dispose();
    assertThat(read).as("expressions that were read").isGreaterThan(EXPRESSIONS / 10);
  }

  private static long total(Map<Integer, ToLongFunction<Row>> terms, Row row) {
    return terms.values().stream().mapToLong(term -> term.applyAsLong(row)).sum();
  }

  private static long onMvel(String text, Map<String, Object> facts) {
    ParserContext context = new ParserContext();
    context.setStrongTyping(true);
    VARIABLES.forEach(name -> context.addInput(name, Values.class));
    return ((Number) MVEL.executeExpression(MVEL.compileExpression(text, context), facts))
        .intValue();
  }

  private String sum(int depth) {
    StringBuilder text = new StringBuilder(factor(depth));
    for (int n = 1 + random.nextInt(4); n > 0; n--) {
      text.append(pick(" + ", " - ", " + ", " - ", " * ")).append(factor(depth));
    }
    return text.toString();
  }

  private String factor(int depth) {
    if (random.nextInt(3) == 0) {
      return String.valueOf(1 + random.nextInt(9));
    }
    String before = random.nextInt(5) == 0 ? pick("-", "(int) ", "(long) ") : "";
    if (depth > 0 && random.nextInt(6) == 0) {
      return before + "(" + sum(depth - 1) + ")";
    }
    String getter = random.nextInt(12) == 0 ? pick("S", "B") : pick("I", "I", "L", "W");
    return before + VARIABLES.get(random.nextInt(3)) + ".get" + getter + "()";
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
