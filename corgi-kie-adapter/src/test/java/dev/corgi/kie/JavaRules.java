package dev.corgi.kie;

import java.util.List;
import org.drools.model.DSL;
import org.drools.model.Index;
import org.drools.model.PatternDSL;
import org.drools.model.Variable;
import org.drools.model.impl.ModelImpl;
import org.drools.modelcompiler.KieBaseBuilder;
import org.kie.api.KieBase;

/** Rules in the executable model's Java form, which needs no compiler. */
public final class JavaRules {
  private JavaRules() {}

  /** Builds rules of which the n-th joins the A and the B with id n, if their x is the same. */
  public static KieBase pairs(int count, List<String> log) {
    ModelImpl model = new ModelImpl();
    for (int n = 0; n < count; n++) {
      int id = n;
      Variable<Fact.A> a = DSL.declarationOf(Fact.A.class);
      Variable<Fact.B> b = DSL.declarationOf(Fact.B.class);
      model.addRule(
          PatternDSL.rule("r" + n)
              .build(
                  PatternDSL.pattern(a)
                      .expr(
                          "a" + n,
                          fact -> fact.getId() == id,
                          PatternDSL.alphaIndexedBy(
                              int.class, Index.ConstraintType.EQUAL, 0, Fact::getId, id)),
                  PatternDSL.pattern(b)
                      .expr(
                          "b" + n,
                          fact -> fact.getId() == id,
                          PatternDSL.alphaIndexedBy(
                              int.class, Index.ConstraintType.EQUAL, 0, Fact::getId, id))
                      .expr("x", a, (own, other) -> own.getX() == other.getX()),
                  DSL.on(a, b).execute((left, right) -> log.add("" + left + right))));
    }
    return KieBaseBuilder.createKieBaseFromModel(model);
  }
}
