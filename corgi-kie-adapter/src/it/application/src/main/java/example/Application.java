package example;

import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.utils.KieHelper;

/** Fires a join with a logical fact, in two KieSessions. It names nothing of CORGI's. */
public final class Application {
  private static final String RULES =
      "package example;\n"
          + "rule pair when $a : Integer() $b : Integer(this > $a)"
          + " then insertLogical(\"pair \" + $a + $b); end\n"
          + "rule report when $pair : String() then System.out.println($pair); end\n";

  private Application() {}

  public static void main(String[] args) {
    for (int first = 1; first <= 3; first += 2) {
      KieSession session =
          new KieHelper().addContent(RULES, ResourceType.DRL).build().newKieSession();
      session.insert(first);
      session.insert(first + 1);
      session.fireAllRules();
      session.dispose();
    }
  }
}
