package dev.corgi.compare.workload.shop;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;

/** A purchase. It holds its customer, price and lines in two ways each, as rules join on either. */
public class Order {
  private int id;
  private int customerId;
  private Customer customer;
  private long cents;
  private BigDecimal total;
  private Status status;
  private LocalDate day;
  private List<Line> lines;

  Order(
      int id,
      int customerId,
      Customer customer,
      long cents,
      BigDecimal total,
      Status status,
      LocalDate day,
      List<Line> lines) {
    this.id = id;
    this.customerId = customerId;
    this.customer = customer;
    this.cents = cents;
    this.total = total;
    this.status = status;
    this.day = day;
    this.lines = lines;
  }

  public int getId() {
    return id;
  }

  public void setId(int id) {
    this.id = id;
  }

  public int getCustomerId() {
    return customerId;
  }

  public void setCustomerId(int customerId) {
    this.customerId = customerId;
  }

  public Customer getCustomer() {
    return customer;
  }

  public void setCustomer(Customer customer) {
    this.customer = customer;
  }

  public long getCents() {
    return cents;
  }

  public void setCents(long cents) {
    this.cents = cents;
  }

  public BigDecimal getTotal() {
    return total;
  }

  public void setTotal(BigDecimal total) {
    this.total = total;
  }

  public Status getStatus() {
    return status;
  }

  public void setStatus(Status status) {
    this.status = status;
  }

  public LocalDate getDay() {
    return day;
  }

  public void setDay(LocalDate day) {
    this.day = day;
  }

  public List<Line> getLines() {
    return lines;
  }

  public void setLines(List<Line> lines) {
    this.lines = lines;
  }
}
