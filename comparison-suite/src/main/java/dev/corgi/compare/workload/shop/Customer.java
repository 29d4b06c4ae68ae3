package dev.corgi.compare.workload.shop;

import java.math.BigDecimal;
import java.util.List;

/** A buyer, with a balance in cents, a credit limit, and tags that name categories of products. */
public class Customer {
  private int id;
  private String region;
  private Tier tier;
  private long balance;
  private BigDecimal limit;
  private List<String> tags;

  Customer(int id, String region, Tier tier, long balance, BigDecimal limit, List<String> tags) {
    this.id = id;
    this.region = region;
    this.tier = tier;
    this.balance = balance;
    this.limit = limit;
    this.tags = tags;
  }

  public int getId() {
    return id;
  }

  public void setId(int id) {
    this.id = id;
  }

  public String getRegion() {
    return region;
  }

  public void setRegion(String region) {
    this.region = region;
  }

  public Tier getTier() {
    return tier;
  }

  public void setTier(Tier tier) {
    this.tier = tier;
  }

  public long getBalance() {
    return balance;
  }

  public void setBalance(long balance) {
    this.balance = balance;
  }

  public BigDecimal getLimit() {
    return limit;
  }

  public void setLimit(BigDecimal limit) {
    this.limit = limit;
  }

  public List<String> getTags() {
    return tags;
  }

  public void setTags(List<String> tags) {
    this.tags = tags;
  }
}
