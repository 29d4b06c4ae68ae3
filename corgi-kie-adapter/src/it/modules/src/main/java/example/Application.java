package example;

import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.PersistedSessionOption;
import org.kie.internal.io.ResourceFactory;
import org.kie.internal.utils.KieHelper;

/** Uses the module that its argument names. It names nothing of CORGI's. */
public final class Application {
  private static final String PAIR =
      """
      package example;
      declare Room number : int end
      rule pair %s when $a : Integer() $b : Integer(this > $a) then System.out.println("%s: pair " + $a + $b); end
      """;

  private static final String TRAIT =
      """
      package example;
      import org.drools.base.factmodel.traits.Traitable;
      declare Guest @Traitable id : int end
      declare trait Regular id : int end
      rule arrive when $id : Integer(this == 1) then don(new Guest($id), Regular.class); end
      rule greet when $n : Integer() Regular(id == $n) then System.out.println("traits: regular " + $n); end
      """;

  private Application() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    String module = args[0];
    if (module.equals("reliability")) {
      choose("StorageManagerFactory", "h2mvstore");
      choose("SimpleReliableObjectStoreFactory", "core");
      choose("ReliableGlobalResolverFactory", "core");
    }
    KieHelper rules =
        new KieHelper()
            .addContent(
                PAIR.formatted(module.equals("ruleflow") ? "ruleflow-group \"pairs\"" : "", module),
                ResourceType.DRL);
    switch (module) {
      case "traits" ->
          load(rules.addContent(TRAIT, ResourceType.DRL).build().newKieSession()).fireAllRules();
      case "reliability" -> restore(rules.build());
      case "ruleflow" ->
          flow(
              rules
                  .addResource(
                      ResourceFactory.newClassPathResource("flow.bpmn2"), ResourceType.BPMN2)
                  .build());
      default -> load(rules.build().newKieSession()).fireAllRules();
    }
    System.exit(0);
  }

  /** Goes by name, because the other profiles lack drools-reliability. */
  private static void choose(String factory, String tag) throws ReflectiveOperationException {
    Class.forName("org.drools.reliability.core." + factory)
        .getMethod("get", String.class)
        .invoke(null, tag);
  }

  private static KieSession load(KieSession session) {
    session.insert(1);
    session.insert(2);
    return session;
  }

  /** Fires in a KieSession that has its facts only from the store. */
  private static void restore(KieBase base) {
    long id = load(persisted(base, PersistedSessionOption.newSession())).getIdentifier();
    persisted(base, PersistedSessionOption.fromSession(id)).fireAllRules();
  }

  private static KieSession persisted(KieBase base, PersistedSessionOption option) {
    KieSessionConfiguration config = KieServices.get().newKieSessionConfiguration();
    config.setOption(
        option.withPersistenceStrategy(PersistedSessionOption.PersistenceStrategy.STORES_ONLY));
    return base.newKieSession(config, null);
  }

  private static void flow(KieBase base) {
    KieSession session = load(base.newKieSession());
    System.out.println("ruleflow: before the process " + session.fireAllRules());
    System.out.println("ruleflow: state " + session.startProcess("flow").getState());
  }
}
