package dev.corgi.kie.internal.line.call;

import dev.corgi.kie.internal.line.drools.Nodes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.drools.base.rule.QueryElement;
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.QueryTerminalNode;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** The queries of one state of a KieBase, by the names under which they are called. */
public final class Queries {
  private final Map<String, List<QueryTerminalNode>> byName = new HashMap<>();

  public Queries(Collection<TerminalNode> terminals) {
    for (TerminalNode terminal : terminals) {
      if (terminal instanceof QueryTerminalNode query) {
        byName.computeIfAbsent(query.getRule().getName(), name -> new ArrayList<>()).add(query);
      }
    }
  }

  /** Returns the paths that answer a call: one for each alternative of the query. */
  public List<QueryTerminalNode> answering(QueryElementNode call) {
    return byName.getOrDefault(call.getQueryElement().getQueryName(), List.of());
  }

  /** Returns the paths that a path calls, directly or through others. */
  public Set<QueryTerminalNode> calledBy(TerminalNode caller) {
    Set<QueryTerminalNode> called = new LinkedHashSet<>();
    if (!byName.isEmpty()) {
      collect(caller, called);
    }
    return called;
  }

  private void collect(TerminalNode caller, Set<QueryTerminalNode> called) {
    for (Object node : Nodes.all(caller)) {
      if (node instanceof QueryElementNode call) {
        answering(call).stream().filter(called::add).forEach(query -> collect(query, called));
      }
    }
  }

  /** Returns why a call cannot become part of its caller's graph, or null if it can. */
  public @Nullable String obstacleTo(QueryElementNode call) {
    QueryElement element = call.getQueryElement();
    List<QueryTerminalNode> paths = answering(call);
    if (paths.stream().anyMatch(query -> calledBy(query).contains(query))) {
      return "it calls a recursive query";
    } else if (paths.size() != 1) {
      return "it calls a query that has alternatives";
    } else if (paths.get(0).getPathIndex() == 1) {
      return "it calls a query that has no conditions";
    } else if (element.isAbductive()) {
      return "it calls an abductive query";
    } else if (!call.isOpenQuery()) {
      return "it calls a query with ?, which does not follow changes";
    }
    return Call.hasPlainArguments(element) ? null : "it passes an expression to a query";
  }
}
