package dev.corgi.compare.workload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.corgi.compare.fork.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** The facts of the Valentine workload, from the appendix of the paper (Weitekamp, 2025). */
public final class Staff {
  private Staff() {}

  public static final class Employee {
    private final int num;
    private final String homeCity;
    private final int deptNum;

    Employee(int num, String homeCity, int deptNum) {
      this.num = num;
      this.homeCity = homeCity;
      this.deptNum = deptNum;
    }

    public int getNum() {
      return num;
    }

    public String getHomeCity() {
      return homeCity;
    }

    public int getDeptNum() {
      return deptNum;
    }
  }

  public static final class Project {
    private final int projNum;
    private final int empNum;

    Project(int projNum, int empNum) {
      this.projNum = projNum;
      this.empNum = empNum;
    }

    public int getProjNum() {
      return projNum;
    }

    public int getEmpNum() {
      return empNum;
    }
  }

  public static final class Department {
    private final String city;
    private final int num;

    Department(String city, int num) {
      this.city = city;
      this.num = num;
    }

    public String getCity() {
      return city;
    }

    public int getNum() {
      return num;
    }
  }

  /** Repeats the 50 facts, adding 100 to every number at each repeat. */
  static List<Object> facts(int count) {
    JsonNode table;
    try {
      table = new ObjectMapper().readTree(Resources.text("/workloads/valentine-50.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return IntStream.range(0, count)
        .mapToObj(i -> fact(table.get(i % table.size()), 100 * (i / table.size())))
        .toList();
  }

  private static Object fact(JsonNode row, int shift) {
    ToIntFunction<String> number = field -> row.get(field).asInt() + shift;
    return switch (row.get("@type").asText()) {
      case "Employee" ->
          new Employee(
              number.applyAsInt("num"), row.get("homeCity").asText(), number.applyAsInt("deptNum"));
      case "Project" -> new Project(number.applyAsInt("projNum"), number.applyAsInt("empNum"));
      default -> new Department(row.get("city").asText(), number.applyAsInt("num"));
    };
  }
}
