package dev.corgi.compare.silence;

import dev.corgi.compare.report.Format;
import java.lang.reflect.Field;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.List;
import java.util.regex.MatchResult;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.commons.text.StringEscapeUtils;
import org.drools.base.base.ClassObjectType;
import org.drools.base.base.EnabledBoolean;
import org.drools.base.base.ValueResolver;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.EntryPointId;
import org.drools.base.rule.GroupElement;
import org.drools.base.rule.Pattern;
import org.drools.base.rule.RuleConditionElement;
import org.drools.base.rule.constraint.AlphaNodeFieldConstraint;
import org.drools.base.rule.constraint.Constraint;
import org.drools.modelcompiler.constraints.LambdaConstraint;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Finds what keeps rules from firing. It reads Drools' {@link RuleImpl} and {@link Pattern}, and
 * tests facts with {@link AlphaNodeFieldConstraint}, as Drools' own alpha network does.
 */
final class Obstacles {
  private static final java.util.regex.Pattern LITERAL =
      java.util.regex.Pattern.compile("\"([^\"]*)\"");

  private final Scene scene;
  private final @Nullable KieSession session;

  /** Creates a finder; without a session it sees only attributes. */
  Obstacles(Scene scene, @Nullable KieSession session) {
    this.scene = scene;
    this.session = session;
  }

  /** Returns the obstacles that all branches of a rule share. */
  List<Obstacle> ofAttributes(RuleImpl rule) {
    long now =
        session == null ? System.currentTimeMillis() : session.getSessionClock().getCurrentTime();
    List<Obstacle> found = new ArrayList<>();
    if (rule.getEnabled() instanceof EnabledBoolean && !rule.isEnabled(null, null, null)) {
      found.add(Obstacle.lasting("it has enabled false"));
    }
    if (rule.getDateExpires() != null && now >= rule.getDateExpires().getTimeInMillis()) {
      found.add(
          Obstacle.lasting("its date-expires, " + day(rule.getDateExpires()) + ", has passed"));
    }
    if (rule.getDateEffective() != null && now <= rule.getDateEffective().getTimeInMillis()) {
      found.add(
          Obstacle.lasting(
              "its date-effective, " + day(rule.getDateEffective()) + ", has not come"));
    }
    String group = rule.getAgendaGroup();
    if (session != null && !scene.focused.contains(group) && !rule.getAutoFocus()) {
      found.add(
          Obstacle.passing(
              "its "
                  + (rule.getRuleFlowGroup() == null ? "agenda" : "ruleflow")
                  + " group \""
                  + group
                  + "\" has no focus (see --focus)"));
    }
    return found;
  }

  private static String day(Calendar date) {
    return date.toInstant().atZone(ZoneId.systemDefault()).toLocalDate().toString();
  }

  /**
   * Returns the obstacles in the conditions of one branch, in written order.
   *
   * @param emptiedBy the condition at which CORGI's matches run out, if they do
   */
  List<Obstacle> ofBranch(GroupElement branch, @Nullable String emptiedBy) {
    List<Obstacle> found = new ArrayList<>();
    if (session != null) {
      required(branch, session, found);
    }
    if (found.isEmpty() && emptiedBy != null) {
      found.add(Obstacle.passing("no combination of facts passes `" + emptiedBy + "`"));
    }
    return found;
  }

  /** Checks the patterns that need a fact: those under {@code and} and {@code exists} alone. */
  private static void required(
      RuleConditionElement element, KieSession facts, List<Obstacle> found) {
    if (element instanceof GroupElement group && (group.isAnd() || group.isExists())) {
      group.getChildren().forEach(child -> required(child, facts, found));
    } else if (element instanceof Pattern pattern && readsFacts(pattern)) {
      Obstacle obstacle = ofPattern(pattern, facts);
      if (obstacle != null) {
        found.add(obstacle);
      }
    }
  }

  private static boolean readsFacts(Pattern pattern) {
    return (pattern.getSource() == null || pattern.getSource() instanceof EntryPointId)
        && pattern.getObjectType() instanceof ClassObjectType
        && !typeOf(pattern).getName().matches("org\\.drools\\.(base|core)\\..*");
  }

  private static Class<?> typeOf(Pattern pattern) {
    return ((ClassObjectType) pattern.getObjectType()).getClassType();
  }

  private static @Nullable Obstacle ofPattern(Pattern pattern, KieSession facts) {
    Class<?> type = typeOf(pattern);
    String stream =
        pattern.getSource() instanceof EntryPointId id
            ? id.getEntryPointId()
            : EntryPointId.DEFAULT.getEntryPointId();
    EntryPoint entry = facts.getEntryPoint(stream);
    Collection<FactHandle> left =
        entry == null ? List.of() : List.copyOf(entry.<FactHandle>getFactHandles(type::isInstance));
    String name = type.getSimpleName();
    if (left.isEmpty()) {
      return Obstacle.passing(
          "there is no "
              + name
              + (stream.equals(EntryPointId.DEFAULT.getEntryPointId())
                  ? ""
                  : " in the entry point \"" + stream + "\""));
    }
    List<String> passed = new ArrayList<>();
    int all = left.size();
    for (Constraint constraint : pattern.getConstraints()) {
      if (constraint.getType() == Constraint.ConstraintType.ALPHA
          && constraint instanceof AlphaNodeFieldConstraint literal) {
        Collection<FactHandle> asked = left;
        left =
            left.stream().filter(fact -> literal.isAllowed(fact, (ValueResolver) facts)).toList();
        passed.add(text(constraint));
        if (left.isEmpty()) {

          return Obstacle.passing(
              "no "
                  + name
                  + " (of "
                  + Format.count(all)
                  + ") passes `"
                  + text(constraint)
                  + "`"
                  + (passed.size() == 1
                      ? ""
                      : " after `" + String.join(", ", passed.subList(0, passed.size() - 1)) + "`")
                  + lookalike(text(constraint), asked));
        }
      }
    }
    return null;
  }

  /** Goes by the name of the class, which a Drools without the executable model does not have. */
  private static String text(Constraint constraint) {
    return constraint.getClass().getSimpleName().equals("LambdaConstraint")
        ? ((LambdaConstraint) constraint).getPredicateInformation().getStringConstraint()
        : constraint.toString();
  }

  /** Returns a clause if a fact has a text that only looks like one in a condition. */
  private static String lookalike(String condition, Collection<FactHandle> facts) {
    for (MatchResult literal : LITERAL.matcher(condition).results().toList()) {
      String wanted = literal.group(1);
      for (FactHandle fact : facts) {
        for (Object value : values(fact.getObject())) {
          if (value instanceof String text
              && !text.equals(wanted)
              && visible(text).equals(visible(wanted))) {
            return "; a fact has \"%s\" and the rule \"%s\", which only look alike"
                .formatted(
                    StringEscapeUtils.escapeJava(text), StringEscapeUtils.escapeJava(wanted));
          }
        }
      }
    }
    return "";
  }

  private static List<Object> values(Object fact) {
    List<Object> values = new ArrayList<>(List.of(fact));
    for (Field field : FieldUtils.getAllFieldsList(fact.getClass())) {
      try {
        if (field.getType() == String.class && field.trySetAccessible()) {
          values.add(field.get(fact));
        }
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
    return values;
  }

  /** Evens out accents, kinds of space, and characters without width. */
  private static String visible(String text) {
    return StringUtils.normalizeSpace(
        Normalizer.normalize(text, Normalizer.Form.NFKC).replaceAll("\\p{Cf}", ""));
  }
}
