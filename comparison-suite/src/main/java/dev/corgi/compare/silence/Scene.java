package dev.corgi.compare.silence;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.rule.AgendaGroupPoppedEvent;
import org.kie.api.event.rule.AgendaGroupPushedEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;

/** Notes what happens on the agenda of a session. */
public final class Scene extends DefaultAgendaEventListener {
  static final String MAIN = "MAIN";

  final Set<String> focused = new HashSet<>(Set.of(MAIN));
  final Map<Rule, Long> fired = new HashMap<>();
  private final Deque<String> stack = new ArrayDeque<>();
  private boolean stepping;
  private boolean paused;

  /**
   * Fires the rules, and pauses whenever another agenda group's turn has come.
   *
   * @return false if the limit has stopped it
   */
  public boolean fire(KieSession session, int limit, Runnable atEachTurn) {
    stepping = true;
    int left = limit;
    do {
      atEachTurn.run();
      paused = false;
      left -= session.fireAllRules(left);
    } while (paused && left > 0);
    stepping = false;
    return left > 0;
  }

  /** Tells whether a group other than the main one has the focus, or has lost it. */
  boolean hasHadItsTurn(String group) {
    return !group.equals(MAIN)
        && focused.contains(group)
        && (group.equals(stack.peek()) || !stack.contains(group));
  }

  @Override
  public void agendaGroupPushed(AgendaGroupPushedEvent event) {
    focused.add(event.getAgendaGroup().getName());
    stack.push(event.getAgendaGroup().getName());
  }

  @Override
  public void agendaGroupPopped(AgendaGroupPoppedEvent event) {
    stack.remove(event.getAgendaGroup().getName());
    if (stepping) {
      paused = true;
      event.getKieRuntime().halt();
    }
  }

  @Override
  public void beforeMatchFired(BeforeMatchFiredEvent event) {
    fired.merge(event.getMatch().getRule(), 1L, Long::sum);
  }
}
