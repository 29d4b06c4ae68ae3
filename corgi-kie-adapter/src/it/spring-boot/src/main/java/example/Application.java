package example;

import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.utils.KieHelper;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Fires a join while its first bean is made, and again after the application has ended. */
@SpringBootApplication
public class Application {
  private static final String RULES =
      """
      package example;
      rule pair when $a : Integer() $b : Integer(this > $a) then System.out.println("pair " + $a + $b); end
      rule other when String() Integer() then end
      rule third when Long() Integer() then end
      """;

  public Application() {
    fire();
  }

  public static void main(String[] args) {
    SpringApplication.run(Application.class, args).close();
    fire();
  }

  private static void fire() {
    KieSession session =
        new KieHelper().addContent(RULES, ResourceType.DRL).build().newKieSession();
    session.insert(1);
    session.insert(2);
    session.fireAllRules();
    session.dispose();
  }
}
