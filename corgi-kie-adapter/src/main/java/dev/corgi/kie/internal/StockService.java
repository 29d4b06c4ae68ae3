package dev.corgi.kie.internal;

import java.util.Comparator;
import java.util.Optional;
import java.util.ServiceLoader;
import org.kie.api.internal.utils.KieService;

/** Finds the service that a hook has displaced, as KieServiceLoader would have chosen it. */
final class StockService {
  private StockService() {}

  static <T extends KieService> Optional<T> find(Class<T> service, Class<? extends T> hook) {
    return ServiceLoader.load(service).stream()
        .filter(provider -> provider.type() != hook)
        .map(ServiceLoader.Provider::get)
        .max(Comparator.comparingInt(KieService::servicePriority));
  }
}
