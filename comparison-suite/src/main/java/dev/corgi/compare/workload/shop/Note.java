package dev.corgi.compare.workload.shop;

/** What a rule has concluded about the fact whose id is {@code ref}. */
public record Note(int ref, String kind) {
  public int getRef() {
    return ref;
  }

  public String getKind() {
    return kind;
  }
}
