package dev.corgi.kie.internal.line.plan;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.drools.core.runtime.rule.impl.DefaultConsequenceExceptionHandler;
import org.drools.model.codegen.ExecutableModelProject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.KieBaseConfiguration;
import org.kie.api.KieServices;
import org.kie.api.conf.KieBaseOption;
import org.kie.api.conf.Option;
import org.kie.api.conf.SequentialOption;
import org.kie.api.conf.SessionsPoolOption;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.StatelessKieSession;
import org.kie.api.runtime.conf.BeliefSystemTypeOption;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.conf.DirectFiringOption;
import org.kie.api.runtime.conf.KieSessionOption;
import org.kie.api.runtime.conf.PersistedSessionOption;
import org.kie.api.runtime.conf.ThreadSafeOption;
import org.kie.api.runtime.conf.TimedRuleExecutionOption;
import org.kie.api.runtime.conf.TimerJobFactoryOption;
import org.kie.internal.conf.AlphaRangeIndexThresholdOption;
import org.kie.internal.conf.AlphaThresholdOption;
import org.kie.internal.conf.CompositeKeyDepthOption;
import org.kie.internal.conf.ConsequenceExceptionHandlerOption;
import org.kie.internal.conf.ConstraintJittingThresholdOption;
import org.kie.internal.conf.IndexLeftBetaMemoryOption;
import org.kie.internal.conf.IndexPrecedenceOption;
import org.kie.internal.conf.IndexRightBetaMemoryOption;
import org.kie.internal.conf.MaxThreadsOption;
import org.kie.internal.conf.ParallelExecutionOption;
import org.kie.internal.runtime.conf.ForceEagerActivationOption;
import org.kie.internal.utils.KieHelper;

/** Random programs under every option of the Drools on the class path. A new option fails here. */
class DroolsOptionsTest {
  private static final int SCRIPTS = Integer.getInteger("options.scripts", 4);

  /** The enums under all of whose constants CORGI matches, except those in {@link #ON_PHREAK}. */
  private static final Set<String> ENUMS =
      Set.of(
          "AccumulateNullPropagationOption",
          "BetaRangeIndexOption",
          "DeclarativeAgendaOption",
          "DirectFiringOption",
          "EqualityBehaviorOption",
          "EventProcessingOption",
          "IndexLeftBetaMemoryOption",
          "IndexPrecedenceOption",
          "IndexRightBetaMemoryOption",
          "KeepReferenceOption",
          "KieBaseMutabilityOption",
          "MBeansOption",
          "ParallelExecutionOption",
          "PrototypesOption",
          "QueryListenerOption",
          "RemoveIdentitiesOption",
          "SequentialAgendaOption",
          "SequentialOption",
          "ShareAlphaNodesOption",
          "ShareBetaNodesOption",
          "ThreadSafeOption");

  /** Values of the options that are no enums. */
  private static final List<Option> OTHERS =
      List.of(
          AlphaRangeIndexThresholdOption.get(1),
          AlphaThresholdOption.get(2),
          BeliefSystemTypeOption.get("simple"),
          ClockTypeOption.PSEUDO,
          CompositeKeyDepthOption.get(1),
          ConsequenceExceptionHandlerOption.get(DefaultConsequenceExceptionHandler.class),
          ConstraintJittingThresholdOption.get(0),
          ConstraintJittingThresholdOption.get(-1),
          ForceEagerActivationOption.NO,
          ForceEagerActivationOption.YES,
          MaxThreadsOption.get(2),
          PersistedSessionOption.newSession(),
          SessionsPoolOption.get(1),
          TimedRuleExecutionOption.YES,
          TimerJobFactoryOption.get("trackable"));

  /** These belong to the compiler or to processes. A configuration of the engine refuses them. */
  private static final Set<String> NOT_OF_THE_ENGINE =
      Set.of(
          "GroupDRLsInKieBasesByFolderOption", "TrimCellsInDTableOption", "WorkItemHandlerOption");

  /** By value, a part of the reason why the rules stay on Phreak. */
  private static final Map<String, String> ON_PHREAK =
      Map.ofEntries(
          entry("BetaRangeIndexOption.ENABLED", "betaNodeRangeIndexEnabled"),
          entry("DeclarativeAgendaOption.ENABLED", "declarative agenda"),
          entry("DirectFiringOption.YES", "directFiring"),
          entry("ForceEagerActivationOption.YES", "eager activation"),
          entry("ParallelExecutionOption.FULLY_PARALLEL", "parallel"),
          entry("ParallelExecutionOption.PARALLEL_EVALUATION", "parallel"),
          entry("RemoveIdentitiesOption.YES", "removeIdentities"));

  /** Under these, stock throws for some of the other rules, or turns the option off. */
  private static final Set<Option> NEED_PLAIN_RULES =
      Set.of(
          DirectFiringOption.YES,
          ThreadSafeOption.NO,
          IndexPrecedenceOption.PATTERN_ORDER,
          IndexRightBetaMemoryOption.NO,
          ParallelExecutionOption.FULLY_PARALLEL,
          ParallelExecutionOption.PARALLEL_EVALUATION);

  private static final List<KieContainer> RULES = new ArrayList<>();
  private static KieContainer plainRules;

  @BeforeAll
  static void compile() {
    int seed = Integer.getInteger("options.seed", 0);
    plainRules =
        new KieHelper()
            .addContent(RandomProgram.plainRules(seed), ResourceType.DRL)
            .getKieContainer();
    RULES.add(
        new KieHelper().addContent(RandomProgram.rules(seed), ResourceType.DRL).getKieContainer());
    RULES.add(
        new KieHelper()
            .addContent(RandomProgram.rules(seed + 1), ResourceType.DRL)
            .getKieContainer(ExecutableModelProject.class));
  }

  /** Finds the options in the jars of kie-api and kie-internal. */
  static Stream<Class<?>> options() throws Exception {
    List<Class<?>> options = new ArrayList<>();
    for (Class<?> member : List.of(KieBaseOption.class, MaxThreadsOption.class)) {
      try (JarFile jar =
          new JarFile(
              new File(member.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
        for (String name : jar.stream().map(Object::toString).toList()) {
          if (name.matches("org/kie/.*(/conf/\\w+|Option)\\.class")) {
            Class<?> type =
                Class.forName(
                    name.replace(".class", "").replace('/', '.'), false, member.getClassLoader());
            if (!type.isInterface()
                && (KieBaseOption.class.isAssignableFrom(type)
                    || KieSessionOption.class.isAssignableFrom(type))) {
              options.add(type);
            }
          }
        }
      }
    }
    assertThat(options).hasSizeGreaterThan(30);
    return options.stream().filter(type -> !NOT_OF_THE_ENGINE.contains(type.getSimpleName()));
  }

  @ParameterizedTest
  @MethodSource("options")
  void optionIsListedAndChangesNothingBesideStock(Class<?> type) {
    List<?> values =
        ENUMS.contains(type.getSimpleName())
            ? Arrays.asList(type.getEnumConstants())
            : OTHERS.stream().filter(type::isInstance).toList();
    assertThat(values).as("the listed values of %s", type).isNotEmpty();
    for (Object value : values) {
      (NEED_PLAIN_RULES.contains(value) ? List.of(plainRules) : RULES)
          .forEach(rules -> check(rules, (Option) value));
    }
  }

  private static void check(KieContainer rules, Option option) {
    String name =
        option.getClass().getSimpleName()
            + "."
            + (option == ForceEagerActivationOption.YES ? "YES" : option);
    String obstacle = ON_PHREAK.get(name);
    KieBase base = build(rules, option);
    // Stock skips an equality that only the left memory indexes, so there it runs with no index.
    KieBase stock =
        option == IndexRightBetaMemoryOption.NO
            ? build(rules, option, IndexLeftBetaMemoryOption.NO)
            : option instanceof SessionsPoolOption ? build(rules, option) : base;
    for (int seed = 0; seed < SCRIPTS; seed++) {
      List<String> expected = run(stock, option, Sessions.PHREAK, seed, obstacle);
      assertThat(run(base, option, Sessions.CORGI.allowFallback(obstacle != null), seed, obstacle))
          .as("script %d under %s", seed, name)
          .isNotEmpty()
          .isEqualTo(expected);
    }
    if (obstacle != null) {
      assertThatThrownBy(() -> run(base, option, Sessions.CORGI, 0, obstacle))
          .hasMessageContaining(obstacle);
    }
  }

  private static KieBase build(KieContainer rules, Option... options) {
    KieBaseConfiguration config = KieServices.get().newKieBaseConfiguration();
    for (Option option : options) {
      if (option instanceof KieBaseOption own) {
        config.setOption(own);
      }
    }
    return rules.newKieBase(config);
  }

  private static List<String> run(
      KieBase base, Option option, Settings settings, int seed, String obstacle) {
    List<String> log = Collections.synchronizedList(new ArrayList<>());
    if (option == SequentialOption.YES) {
      StatelessKieSession session = base.newStatelessKieSession();
      session.setGlobal("log", log);
      return Corgi.with(
          settings,
          () -> {
            assertThat(Corgi.rules(base).get(0).matcher()).isEqualTo(Engine.CORGI);
            session.execute(RandomProgram.facts(new Random(seed), 20));
            return log;
          });
    }
    KieSessionConfiguration config = KieServices.get().newKieSessionConfiguration();
    if (option instanceof KieSessionOption own) {
      config.setOption(own);
    }
    // In parallel, stock throws for some updates, and fires in no fixed order.
    boolean parallel = option instanceof ParallelExecutionOption && obstacle != null;
    KieSession session = Corgi.with(settings, () -> base.newKieSession(config, null));
    try {
      session.setGlobal("log", log);
      RandomProgram.play(seed, session, log, !parallel);
      if (settings != Sessions.PHREAK && obstacle == null) {
        Sessions.assertPhreakIsEmpty(session);
      } else if (settings != Sessions.PHREAK) {
        assertThat(Corgi.rules(session).get(0).reason()).contains(obstacle);
      }
    } finally {
      session.dispose();
    }
    if (parallel) {
      log.sort(null);
    }
    return log;
  }
}
