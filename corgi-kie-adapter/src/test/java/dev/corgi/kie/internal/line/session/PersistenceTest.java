package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.internal.line.session.SavedSession.begin;
import static dev.corgi.kie.internal.line.session.SavedSession.finish;
import static dev.corgi.kie.internal.line.session.SavedSession.restore;
import static dev.corgi.kie.internal.line.session.SavedSession.save;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.OtherJvm;
import dev.corgi.kie.Sessions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;

/** Drools' own marshaller, on sessions with pending matches and logical facts. */
@EnabledIf(value = "hasMarshaller", disabledReason = "drools-serialization-protobuf has no 10.2.0")
class PersistenceTest {
  static boolean hasMarshaller() {
    return DroolsVersion.isBefore(10, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "CLASSIC, 0",
    "CLASSIC, 3",
    "CLASSIC, 8",
    "CLASSIC, 15",
    "CLASSIC, 100",
    "MODEL, 3",
    "MODEL, 15"
  })
  void restoredAndSavedSessionsFireAsStock(Compiler compiler, int firings) throws Exception {
    KieBase base = compiler.build(SavedSession.RULES);
    KieSession stock = begin(Corgi.newKieSession(base, Sessions.PHREAK), firings);
    KieSession own = onCorgi(base, firings);
    assertThat(finish(restore(base, save(own))))
        .contains("derive A1B9")
        .isEqualTo(finish(restore(base, save(stock))));
    assertThat(finish(own)).containsExactlyInAnyOrderElementsOf(finish(stock));
  }

  @Test
  void sessionOnCorgiCanBeReadInto() throws Exception {
    KieBase base = Compiler.CLASSIC.build(SavedSession.RULES);
    byte[] bytes = save(onCorgi(base, 8));
    List<List<String>> logs = new ArrayList<>();
    for (KieSession target :
        List.of(onCorgi(base, 2), begin(Corgi.newKieSession(base, Sessions.PHREAK), 2))) {
      KieServices.get()
          .getMarshallers()
          .newMarshaller(base)
          .unmarshall(new ByteArrayInputStream(bytes), target);
      logs.add(finish(target));
    }
    assertThat(logs.get(0)).contains("derive A1B9").isEqualTo(logs.get(1));
  }

  @Test
  void bytesPassBetweenAJvmWithTheJarAndOneWithout(@TempDir Path folder) throws Exception {
    KieBase base = Compiler.CLASSIC.build(SavedSession.RULES);
    Path ours = Files.write(folder.resolve("ours"), save(onCorgi(base, 8)));
    Path theirs = folder.resolve("theirs");
    List<String> printed =
        new OtherJvm()
            .withoutCorgi()
            .run(SavedSession.class, ours.toString(), theirs.toString(), "8");
    List<String> here = finish(restore(base, Files.readAllBytes(theirs)));
    assertThat(here).contains("sum A0 6", "derive A1B9").doesNotContain("derive A0B2");
    assertThat(printed).containsExactly("CORGI is here: false", here.toString());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sessionThatJavaSerializesIsReadBackAsDroolsOwn(boolean shadow) throws Exception {
    KieBase base = Compiler.CLASSIC.build(SavedSession.RULES);
    KieSession own =
        shadow ? begin(Corgi.newKieSession(base, Sessions.CORGI.shadow()), 8) : onCorgi(base, 8);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(own);
    }
    Object read = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(read).isExactlyInstanceOf(StatefulKnowledgeSessionImpl.class);
    KieSession stock = begin(Corgi.newKieSession(base, Sessions.PHREAK), 8);
    assertThat(finish(restore(base, ((StatefulKnowledgeSessionImpl) read).bytes)))
        .contains("derive A1B9")
        .isEqualTo(finish(restore(base, save(stock))));
    assertThat(finish(own)).containsExactlyInAnyOrderElementsOf(finish(stock));
  }

  private static KieSession onCorgi(KieBase base, int firings) {
    KieSession session = begin(Corgi.newKieSession(base, Sessions.VERIFIED), firings);
    Sessions.assertPhreakIsEmpty(session);
    return session;
  }
}
