package dev.corgi.compare.workload.shop;

/** How far an order has come. */
public enum Status {
  NEW,
  CHECKED,
  PRICED,
  DONE
}
