package dev.corgi.kie.internal.boot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * Hands CORGI a Spring Boot application's configuration before any bean can make a KieSession.
 * Spring Boot finds it in spring.factories. It is compiled apart, so that the adapter has no
 * dependency on Spring.
 */
public final class SpringInitializer
    implements ApplicationContextInitializer<ConfigurableApplicationContext> {
  @Override
  public void initialize(ConfigurableApplicationContext context) {
    Runnable readAnew =
        SpringApplications.add(
            () -> keysOf(context),
            key -> context.getEnvironment().getProperty(key),
            // ContextClosedEvent comes too early: requests are still served after it.
            () -> context.getStartupDate() != 0 && !context.isActive());
    // Property sources may be added while the context starts.
    context.addBeanFactoryPostProcessor(beans -> readAnew.run());
    ApplicationListener<ApplicationEvent> listener =
        event -> {
          if (event instanceof ContextRefreshedEvent) {
            readAnew.run();
          }
        };
    context.addApplicationListener(listener);
  }

  private static List<String> keysOf(ConfigurableApplicationContext context) {
    List<String> keys = new ArrayList<>();
    for (PropertySource<?> source : context.getEnvironment().getPropertySources()) {
      if (source instanceof EnumerablePropertySource) {
        keys.addAll(Arrays.asList(((EnumerablePropertySource<?>) source).getPropertyNames()));
      }
    }
    return keys;
  }
}
