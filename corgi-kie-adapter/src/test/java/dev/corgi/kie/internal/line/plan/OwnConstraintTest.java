package dev.corgi.kie.internal.line.plan;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Engine;
import dev.corgi.kie.RuleStatus;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.base.rule.Pattern;
import org.drools.base.rule.constraint.Constraint;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.rulebase.KnowledgeBaseFactory;
import org.junit.jupiter.api.Test;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.builder.KnowledgeBuilder;
import org.kie.internal.builder.KnowledgeBuilderFactory;
import org.kie.internal.io.ResourceFactory;

/** A rule that an application has built with a constraint class of its own. */
class OwnConstraintTest {
  @Test
  void ruleStaysOnPhreakAndTheOthersDoNot() throws Exception {
    KnowledgeBuilder builder = KnowledgeBuilderFactory.newKnowledgeBuilder();
    String rules = rule("own", "$a : A() $b : B(id != $a.id)") + rule("usual", "$a : B() $b : A()");
    builder.add(
        ResourceFactory.newByteArrayResource((HEADER + rules).getBytes()), ResourceType.DRL);
    InternalKnowledgePackage compiled =
        (InternalKnowledgePackage)
            builder.getKnowledgePackages().stream()
                .filter(one -> one.getName().equals("twins"))
                .findAny()
                .orElseThrow();
    Pattern pattern = (Pattern) compiled.getRule("own").getLhs().getChildren().get(1);
    Constraint original = pattern.getConstraints().get(0);
    Fields.setter(Pattern.class, "constraints")
        .accept(pattern, new ArrayList<>(List.of(ofAnotherClass(original))));
    InternalKnowledgeBase base = KnowledgeBaseFactory.newKnowledgeBase();
    base.addPackages(List.of(compiled));

    assertThat(Corgi.rules(base))
        .extracting(RuleStatus::matcher)
        .containsExactly(Engine.PHREAK, Engine.CORGI);
    assertThat(Corgi.rules(base).get(0).reason())
        .contains("constraint of the class", "Proxy", "does not know");
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 3);
          session.fireAllRules();
        };
    assertThat(run(base, Sessions.CORGI.allowFallback(true), script))
        .hasSize(6 + 9)
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }

  /** The interface has another name before Drools 10, and these tests are compiled once. */
  private static Constraint ofAnotherClass(Constraint original) throws ClassNotFoundException {
    Class<?> beta =
        Class.forName(
            "org.drools.base.rule.constraint."
                + (DroolsVersion.isBefore(10, 0) ? "BetaNodeFieldConstraint" : "BetaConstraint"));
    InvocationHandler delegating =
        (self, method, arguments) ->
            switch (method.getName()) {
              case "clone", "cloneIfInUse" -> self;
              case "equals" -> self == arguments[0];
              case "getType" -> Constraint.ConstraintType.BETA;
              default -> method.invoke(original, arguments);
            };
    return (Constraint)
        Proxy.newProxyInstance(beta.getClassLoader(), new Class<?>[] {beta}, delegating);
  }
}
