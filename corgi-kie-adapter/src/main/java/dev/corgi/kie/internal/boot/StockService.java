package dev.corgi.kie.internal.boot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.StreamSupport;
import org.kie.api.internal.utils.KieService;

/** Finds the service that a hook has displaced, as KieServiceLoader would have chosen it. */
final class StockService {
  private StockService() {}

  static <T extends KieService> Optional<T> find(Class<T> service, Class<? extends T> hook) {
    return StreamSupport.stream(
            ServiceLoader.load(service, service.getClassLoader()).spliterator(), false)
        .filter(provider -> provider.getClass() != hook)
        .max(Comparator.comparingInt(KieService::servicePriority));
  }

  /** Tells whether a service has its own version of any of some methods of a class. */
  static boolean overrides(Object service, Class<?> stock, List<String> methods) {
    for (Class<?> type = service.getClass(); type != stock; type = type.getSuperclass()) {
      if (type == null
          || Arrays.stream(type.getDeclaredMethods())
              .anyMatch(method -> methods.contains(method.getName()))) {
        return true;
      }
    }
    return false;
  }
}
