package dev.corgi.compare.workload.shop;

/** How much a customer is valued. */
public enum Tier {
  BASIC,
  SILVER,
  GOLD
}
