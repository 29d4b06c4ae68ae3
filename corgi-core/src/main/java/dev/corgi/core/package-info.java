/**
 * Pattern matching over plain Java objects, with each match found when it is asked for.
 *
 * <pre>{@code
 * Var<Employee> e = Var.of(Employee.class, "e");
 * Var<Project> p = Var.of(Project.class, "p");
 * Query staffed = Query.of(e, p).where(equal(p.get(Project::empNum), e.get(Employee::num)));
 *
 * WorkingMemory memory = new WorkingMemory();
 * memory.insertAll(facts);
 * memory.first(staffed).ifPresent(match -> System.out.println(match.get(e)));
 * }</pre>
 *
 * <p>The algorithm is from Daniel Weitekamp, "CORGI: Efficient Pattern Matching With Quadratic
 * Guarantees" (2025).
 */
@NullMarked
package dev.corgi.core;

import org.jspecify.annotations.NullMarked;
