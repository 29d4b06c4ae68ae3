package dev.corgi.kie.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.JavaRules;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.KieSession;

/** Run by a Surefire execution of its own, without drools-mvel and drools-tms. */
class BareClassPathCheck {
  @Test
  void matchesWithoutMvelAndTruthMaintenance() {
    assertThatThrownBy(() -> Class.forName("org.drools.mvel.MVELConstraint"))
        .isInstanceOf(ClassNotFoundException.class);
    assertThatThrownBy(() -> Class.forName("org.drools.tms.TruthMaintenanceSystemImpl"))
        .isInstanceOf(ClassNotFoundException.class);
    List<String> log = new ArrayList<>();
    KieSession session = Corgi.newKieSession(JavaRules.pairs(2, log), Sessions.VERIFIED);
    Twins.fill(session, 3);
    session.fireAllRules();
    Sessions.assertPhreakIsEmpty(session);
    assertThat(log).containsExactly("A0B0", "A1B1");
  }
}
