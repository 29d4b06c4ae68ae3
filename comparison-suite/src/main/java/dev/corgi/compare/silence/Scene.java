package dev.corgi.compare.silence;

import java.util.HashSet;
import java.util.Set;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.rule.AgendaGroupPushedEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;

/** Notes what happens on the agenda while a session is filled. */
public final class Scene extends DefaultAgendaEventListener {
  final Set<String> focused = new HashSet<>(Set.of("MAIN"));
  final Set<Rule> fired = new HashSet<>();

  @Override
  public void agendaGroupPushed(AgendaGroupPushedEvent event) {
    focused.add(event.getAgendaGroup().getName());
  }

  @Override
  public void beforeMatchFired(BeforeMatchFiredEvent event) {
    fired.add(event.getMatch().getRule());
  }
}
