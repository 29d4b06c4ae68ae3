/** Relation graphs and their match iterators. Only {@code dev.corgi.core} is API. */
module dev.corgi.core {
  requires static org.jspecify;

  exports dev.corgi.core;
  exports dev.corgi.core.internal.network to
      dev.corgi.kie;
  exports dev.corgi.core.internal.graph to
      dev.corgi.kie;
  exports dev.corgi.core.internal.match to
      dev.corgi.kie;
  exports dev.corgi.core.internal.relation to
      dev.corgi.kie;
  exports dev.corgi.core.internal.search to
      dev.corgi.kie;
  exports dev.corgi.core.internal.store to
      dev.corgi.kie;
}
