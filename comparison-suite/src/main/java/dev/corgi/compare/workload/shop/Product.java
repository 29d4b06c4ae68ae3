package dev.corgi.compare.workload.shop;

/** An article, and how many of it are in stock. */
public class Product {
  private String sku;
  private String category;
  private int stock;

  Product(String sku, String category, int stock) {
    this.sku = sku;
    this.category = category;
    this.stock = stock;
  }

  public String getSku() {
    return sku;
  }

  public void setSku(String sku) {
    this.sku = sku;
  }

  public String getCategory() {
    return category;
  }

  public void setCategory(String category) {
    this.category = category;
  }

  public int getStock() {
    return stock;
  }

  public void setStock(int stock) {
    this.stock = stock;
  }
}
