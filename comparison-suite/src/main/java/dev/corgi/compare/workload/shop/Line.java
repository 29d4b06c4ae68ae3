package dev.corgi.compare.workload.shop;

/** A quantity of one product in an order. */
public class Line {
  private int id;
  private int orderId;
  private String sku;
  private int quantity;

  Line(int id, int orderId, String sku, int quantity) {
    this.id = id;
    this.orderId = orderId;
    this.sku = sku;
    this.quantity = quantity;
  }

  public int getId() {
    return id;
  }

  public void setId(int id) {
    this.id = id;
  }

  public int getOrderId() {
    return orderId;
  }

  public void setOrderId(int orderId) {
    this.orderId = orderId;
  }

  public String getSku() {
    return sku;
  }

  public void setSku(String sku) {
    this.sku = sku;
  }

  public int getQuantity() {
    return quantity;
  }

  public void setQuantity(int quantity) {
    this.quantity = quantity;
  }
}
