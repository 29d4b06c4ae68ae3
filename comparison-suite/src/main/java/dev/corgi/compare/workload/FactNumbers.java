package dev.corgi.compare.workload;

import dev.corgi.compare.workload.shop.Control;
import dev.corgi.compare.workload.shop.Customer;
import dev.corgi.compare.workload.shop.Line;
import dev.corgi.compare.workload.shop.Note;
import dev.corgi.compare.workload.shop.Order;
import dev.corgi.compare.workload.shop.Product;
import java.math.BigDecimal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Gives each thing in a match a number that is the same in every JVM, for checksums. */
final class FactNumbers {
  /** The package of the rule files, and so of the types that they declare. */
  private static final String DECLARED = "workloads";

  private FactNumbers() {}

  static long of(@Nullable Object fact) {
    if (fact instanceof Item item) {
      return item.getId();
    } else if (fact instanceof Staff.Employee employee) {
      return employee.getNum();
    } else if (fact instanceof Staff.Project project) {
      return project.getEmpNum();
    } else if (fact instanceof Staff.Department department) {
      return department.getNum();
    } else if (fact instanceof Customer customer) {
      return customer.getId();
    } else if (fact instanceof Order order) {
      return order.getId();
    } else if (fact instanceof Line line) {
      return line.getId();
    } else if (fact instanceof Product product) {
      return product.getSku().hashCode();
    } else if (fact instanceof Note note) {
      return note.ref() + (long) note.kind().hashCode();
    } else if (fact instanceof Control control) {
      return control.getCount();
    } else if (fact instanceof BigDecimal money) {
      return money.movePointRight(2).longValue();
    } else if (fact instanceof Number number) {
      return number.longValue();
    } else if (fact instanceof Collection<?> collected) {
      return collected.stream().mapToLong(FactNumbers::of).sum();
    } else if (fact != null && fact.getClass().getPackageName().equals(DECLARED)) {
      // Drools gives a declared type a toString that lists its fields.
      return fact.toString().hashCode();
    }
    return 0;
  }
}
