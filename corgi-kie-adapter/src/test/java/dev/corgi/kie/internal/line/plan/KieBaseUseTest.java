package dev.corgi.kie.internal.line.plan;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.drools.base.base.ClassObjectType;
import org.drools.base.base.ValueResolver;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.Pattern;
import org.drools.base.rule.consequence.Consequence;
import org.drools.core.reteoo.CoreComponentFactory;
import org.drools.core.rule.consequence.KnowledgeHelper;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.rulebase.KnowledgeBaseFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** A KieBase that is built or handled in an unusual way works as it does without CORGI. */
class KieBaseUseTest {
  @ParameterizedTest(name = "{0} rules")
  @ValueSource(ints = {1, 2})
  void ruleWithoutAPackageName(int rules) {
    Function<Settings, List<String>> run =
        settings -> {
          List<String> log = new ArrayList<>();
          InternalKnowledgePackage holder =
              CoreComponentFactory.get().createKnowledgePackage("holder");
          holder.setClassLoader(getClass().getClassLoader());
          for (int n = 0; n < rules; n++) {
            holder.addRule(everyPair("r" + n, log));
          }
          InternalKnowledgeBase base = KnowledgeBaseFactory.newKnowledgeBase();
          base.addPackage(holder);
          KieSession session = Corgi.newKieSession(base, settings);
          fill(session, 2);
          session.fireAllRules();
          finish(session, settings);
          return log;
        };
    List<String> expected = run.apply(Sessions.PHREAK);
    assertThat(run.apply(Sessions.CORGI)).hasSize(4 * rules).isEqualTo(expected);
  }

  @ParameterizedTest(name = "in a new session: {0}")
  @ValueSource(booleans = {false, true})
  void ruleAddedAfterTheListenersWereRemoved(boolean newSession) {
    Map<Settings, KieSession> sessions = new IdentityHashMap<>();
    Function<Settings, List<String>> run =
        settings -> {
          KieBase base = build(PAIR);
          List<String> log = new ArrayList<>();
          KieSession session = open(base, settings, log);
          session.fireAllRules();
          List.copyOf(base.getKieBaseEventListeners()).forEach(base::removeEventListener);
          ((InternalKnowledgeBase) base)
              .addPackages(
                  build(
                          rule("apart", "$a : A() $b : B(id < $a.id)")
                              + rule("same", "$a : A() $b : B(x == $a.x)"))
                      .getKiePackages());
          session = newSession ? open(base, settings, log) : session;
          session.insert(new Fact.A(5, 1));
          session.fireAllRules();
          sessions.put(settings, session);
          // The order in which a new rule meets old facts is that of a hash table.
          return log.stream().sorted().toList();
        };
    List<String> expected = run.apply(Sessions.PHREAK);
    assertThat(run.apply(Sessions.CORGI)).isEqualTo(expected).contains("apart A5B0", "same A5B1");
    sessions.forEach((settings, session) -> finish(session, settings));
  }

  private static KieSession open(KieBase base, Settings settings, List<String> log) {
    KieSession session = Corgi.newKieSession(base, settings);
    session.setGlobal("log", log);
    fill(session, 2);
    return session;
  }

  private static void finish(KieSession session, Settings settings) {
    if (settings != Sessions.PHREAK) {
      Sessions.assertPhreakIsEmpty(session);
    }
    session.dispose();
  }

  private static RuleImpl everyPair(String name, List<String> log) {
    RuleImpl rule = new RuleImpl(name);
    rule.addPattern(new Pattern(0, new ClassObjectType(Fact.A.class)));
    rule.addPattern(new Pattern(1, new ClassObjectType(Fact.B.class)));
    rule.setConsequence(
        new Consequence<KnowledgeHelper>() {
          @Override
          public String getName() {
            return RuleImpl.DEFAULT_CONSEQUENCE_NAME;
          }

          @Override
          public void evaluate(KnowledgeHelper helper, ValueResolver resolver) {
            log.add(name + helper.getMatch().getObjects());
          }
        });
    return rule;
  }
}
