package dev.corgi.kie.internal.line.session;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;

/** A KieSession's life before and after it is marshalled. It names nothing of CORGI's. */
final class SavedSession {
  static final String RULES =
      """
      package saved;
      import dev.corgi.kie.Fact.A;
      import dev.corgi.kie.Fact.B;
      import dev.corgi.kie.Fact.C;
      global java.util.List log;
      rule derive salience 2 when $a : A() $b : B(x == $a.x, id > $a.id)
      then log.add("derive " + $a + $b); insertLogical(new C($a.getId() * 10 + $b.getId(), $b.getId())); end
      rule use salience 1 when $c : C() $b : B(id == $c.x) then log.add("use " + $c + $b); end
      rule sum when $a : A() accumulate(B(x == $a.x, $id : id); $s : sum($id))
      then log.add("sum " + $a + " " + $s); end
      rule least when $a : A() not A(id < $a.id) exists B(x == $a.x) then log.add("least " + $a); end
      rule unused when $b : B() not C(x == $b.id) then log.add("unused " + $b); end
      """;

  private SavedSession() {}

  /** Writes a session to a file, or reads one from it and prints the rest of its life. */
  public static void main(String[] args) throws Exception {
    KieBase base = Compiler.CLASSIC.build(RULES);
    System.out.println(
        "CORGI is here: " + (ClassLoader.getSystemResource("dev/corgi/kie/Corgi.class") != null));
    System.out.println(finish(restore(base, Files.readAllBytes(Path.of(args[0])))));
    Files.write(Path.of(args[1]), save(begin(base.newKieSession(), Integer.parseInt(args[2]))));
  }

  static KieSession begin(KieSession session, int firings) {
    session.setGlobal("log", new ArrayList<>());
    for (int id = 0; id < 6; id++) {
      session.insert(new Fact.A(id, id % 2));
      session.insert(new Fact.B(id, id % 2));
    }
    session.fireAllRules(firings);
    return session;
  }

  /** Fires what is pending, takes the support of some logical facts away, and fires again. */
  static List<String> finish(KieSession session) {
    List<String> log = new ArrayList<>();
    session.setGlobal("log", log);
    session.fireAllRules();
    log.add(facts(session));
    for (Object fact : List.copyOf(session.getObjects(o -> o.toString().matches("A0|B5")))) {
      session.delete(session.getFactHandle(fact));
    }
    session.insert(new Fact.B(9, 1));
    session.fireAllRules();
    log.add(facts(session));
    session.dispose();
    return log;
  }

  static byte[] save(KieSession session) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    KieServices.get().getMarshallers().newMarshaller(session.getKieBase()).marshall(bytes, session);
    return bytes.toByteArray();
  }

  static KieSession restore(KieBase base, byte[] bytes) throws IOException, ClassNotFoundException {
    return KieServices.get()
        .getMarshallers()
        .newMarshaller(base)
        .unmarshall(new ByteArrayInputStream(bytes));
  }

  private static String facts(KieSession session) {
    return session.getObjects().stream().map(Object::toString).sorted().toList().toString();
  }
}
