package dev.corgi.kie.internal.boot;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** What a class loader has: MicroProfile Config, as in Quarkus, and {@code corgi.properties}. */
final class ClassPathSources {
  private static final String FILE = "corgi.properties";
  private static final String MICROPROFILE = "MicroProfile Config";
  private static final String API = "org.eclipse.microprofile.config.";

  /** No value leads back to its loader, so an application that is undeployed can be collected. */
  private static final Map<ClassLoader, ClassPathSources> BY_LOADER =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final ClassLoader OWN_LOADER = ClassPathSources.class.getClassLoader();
  private static final ClassPathSources OWN = new ClassPathSources(OWN_LOADER);

  private final Source file;

  /** The class ConfigProvider, or null if the loader has no implementation of it. */
  private volatile @Nullable WeakReference<Class<?>> provider;

  private volatile @Nullable Reading config;

  /** Quarkus replaces its Config once it has started, so this tells which one was read. */
  private static final class Reading {
    final WeakReference<Object> of;
    final Source source;

    Reading(Object of, Source source) {
      this.of = new WeakReference<>(of);
      this.source = source;
    }
  }

  private ClassPathSources(ClassLoader loader) {
    file = readFile(loader);
    provider = providerIn(loader);
  }

  /**
   * Adds those of the thread's context loader, then those of CORGI's own. A thread of the common
   * pool has a context loader that does not see the application.
   */
  static void addTo(List<Source> sources) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    if (context == null || context == OWN_LOADER) {
      OWN.addConfig(OWN_LOADER, sources);
    } else {
      ClassPathSources theirs = BY_LOADER.get(context);
      if (theirs == null) {
        theirs = new ClassPathSources(context);
        BY_LOADER.put(context, theirs);
      }
      if (!theirs.addConfig(context, sources)) {
        OWN.addConfig(OWN_LOADER, sources);
      }
      sources.add(theirs.file);
    }
    sources.add(OWN.file);
  }

  private static Source readFile(ClassLoader loader) {
    Properties properties = new Properties();
    try (InputStream in = loader.getResourceAsStream(FILE)) {
      if (in != null) {
        properties.load(new InputStreamReader(in, StandardCharsets.UTF_8));
      }
    } catch (IOException | IllegalArgumentException e) {
      return Source.unreadable(FILE, e);
    }
    // Some editors begin a file with a byte order mark, which would hide its first key.
    for (String key : properties.stringPropertyNames()) {
      properties.setProperty(key.replace("\uFEFF", ""), properties.getProperty(key));
    }
    return Source.of(FILE, properties.stringPropertyNames(), properties::getProperty);
  }

  private static @Nullable WeakReference<Class<?>> providerIn(ClassLoader loader) {
    try {
      return new WeakReference<>(Class.forName(API + "ConfigProvider", false, loader));
    } catch (ClassNotFoundException | LinkageError absent) {
      return null;
    }
  }

  /** Adds the loader's MicroProfile Config, and tells whether it has one. */
  private boolean addConfig(ClassLoader loader, List<Source> sources) {
    WeakReference<Class<?>> known = provider;
    Class<?> type = known == null ? null : known.get();
    if (type == null) {
      return false;
    }
    Reading reading = config;
    // It stands for a Config that could not be made.
    Object current = type;
    try {
      if (reading == null || reading.of.get() != type) {
        current = type.getMethod("getConfig", ClassLoader.class).invoke(null, loader);
      }
      if (reading == null || reading.of.get() != current) {
        reading = new Reading(current, read(current, Class.forName(API + "Config", false, loader)));
      }
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable cause =
          e instanceof InvocationTargetException && e.getCause() != null ? e.getCause() : e;
      if (String.valueOf(cause.getMessage()).contains("No ConfigProviderResolver implementation")) {
        provider = null;
        return false;
      }
      reading = new Reading(current, Source.unreadable(MICROPROFILE, cause));
    }
    config = reading;
    sources.add(reading.source);
    return true;
  }

  private static Source read(Object config, Class<?> api) throws ReflectiveOperationException {
    Method lookup = api.getMethod("getOptionalValue", String.class, Class.class);
    List<String> keys = new ArrayList<>(Sources.NAMES);
    for (Object key : (Iterable<?>) api.getMethod("getPropertyNames").invoke(config)) {
      keys.add(String.valueOf(key));
    }
    Properties values = new Properties();
    for (String key : keys) {
      if (Source.isOurs(key)) {
        ((Optional<?>) lookup.invoke(config, key, String.class))
            .ifPresent(value -> values.put(key, value));
      }
    }
    return Source.of(MICROPROFILE, keys, values::getProperty);
  }
}
