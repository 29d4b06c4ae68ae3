package example;

import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.utils.KieHelper;

/** Fires a join. It names nothing of CORGI's. */
@QuarkusMain
public class Application implements QuarkusApplication {
  private static final String RULES =
      """
      package example;
      rule pair when $a : Integer() $b : Integer(this > $a) then System.out.println("pair " + $a + $b); end
      rule other when String() Integer() then end
      rule third when Long() Integer() then end
      """;

  @Override
  public int run(String... args) {
    KieSession session =
        new KieHelper().addContent(RULES, ResourceType.DRL).build().newKieSession();
    session.insert(1);
    session.insert(2);
    session.fireAllRules();
    session.dispose();
    return 0;
  }
}
