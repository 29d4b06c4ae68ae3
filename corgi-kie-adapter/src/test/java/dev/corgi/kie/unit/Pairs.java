package dev.corgi.kie.unit;

import java.util.ArrayList;
import java.util.List;
import org.drools.ruleunits.api.DataSource;
import org.drools.ruleunits.api.DataStore;
import org.drools.ruleunits.api.RuleUnitData;

/** The rule unit of Pairs.drl. */
public class Pairs implements RuleUnitData {
  private final DataStore<Integer> lefts = DataSource.createStore();
  private final DataStore<Integer> rights = DataSource.createStore();
  private final List<String> log = new ArrayList<>();

  public DataStore<Integer> getLefts() {
    return lefts;
  }

  public DataStore<Integer> getRights() {
    return rights;
  }

  public List<String> getLog() {
    return log;
  }
}
