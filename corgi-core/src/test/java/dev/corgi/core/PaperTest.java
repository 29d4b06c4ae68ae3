package dev.corgi.core;

import static dev.corgi.core.Constraint.*;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The worked example of the paper: its Table 1, its rule and its truth table. */
class PaperTest {
  record Employee(int num, String homeCity, int deptNum) {}

  record Project(int projNum, int empNum) {}

  record Department(String city, int num) {}

  private final Var<Department> d = Var.of(Department.class, "D");
  private final Var<Employee> e = Var.of(Employee.class, "E");
  private final Var<Project> p = Var.of(Project.class, "P");
  private final Var<Employee> v = Var.of(Employee.class, "V1");
  private final Query sender =
      Query.of(d, e, p, v)
          .where(
              d.test(department -> department.city().equals("Houston")),
              notEqual(e.get(Employee::homeCity), d.get(Department::city)),
              equal(e.get(Employee::num), p.get(Project::empNum)),
              notEqual(v.get(Employee::homeCity), e.get(Employee::homeCity)));
  private final WorkingMemory memory = new WorkingMemory();

  @BeforeEach
  void insertTableOne() {
    memory.insertAll(
        List.of(
            new Employee(1, "Seattle", 1),
            new Employee(2, "Orlando", 1),
            new Employee(3, "LA", 6),
            new Employee(4, "New York", 6),
            new Employee(5, "LA", 7),
            new Employee(6, "Houston", 7),
            new Employee(7, "Orlando", 8),
            new Employee(8, "Houston", 8),
            new Project(10780, 8),
            new Project(10781, 6),
            new Project(10781, 5),
            new Project(10782, 7),
            new Department("LA", 1),
            new Department("New York", 6),
            new Department("Houston", 7),
            new Department("Houston", 8)));
  }

  @Test
  void sortedKeysGiveTheTruthTable() {
    assertTruthTable(sender.where(greater(v.get(Employee::num), e.get(Employee::num))));
  }

  @Test
  void bitMatrixGivesTheTruthTable() {
    assertTruthTable(sender.where(test(v, e, (valentine, from) -> valentine.num() > from.num())));
  }

  private void assertTruthTable(Query query) {
    assertThat(
            memory.stream(query)
                .map(m -> m.get(d).num() + ":" + m.get(e).num() + "-" + m.get(v).num()))
        .containsExactly("7:5-6", "7:5-7", "7:5-8", "7:7-8", "8:5-6", "8:5-7", "8:5-8", "8:7-8");
  }
}
