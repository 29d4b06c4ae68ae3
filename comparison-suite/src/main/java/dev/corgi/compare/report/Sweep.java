package dev.corgi.compare.report;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Several engines on several cases.
 *
 * @param axis what the cases differ in
 * @param numeric whether the labels are numbers, so that a chart is lines and not bars
 */
public record Sweep(String title, String axis, boolean numeric, List<Measurement> measurements) {
  public static final String CORGI = "CORGI";
  public static final String PHREAK = "Phreak";
  public static final String FLOOR = "floor";

  public List<String> labels() {
    return measurements.stream().map(Measurement::label).distinct().toList();
  }

  public List<String> engines() {
    return measurements.stream().map(Measurement::engine).distinct().toList();
  }

  public Measurement at(String label, String engine) {
    return measurements.stream()
        .filter(m -> m.label().equals(label) && m.engine().equals(engine))
        .findFirst()
        .orElse(Measurement.missing(label, engine, Answer.none(Status.SKIPPED, "")));
  }

  public Table times() {
    boolean hasFloor = engines().contains(FLOOR);
    List<String> header = new ArrayList<>(List.of(axis));
    header.addAll(engines());
    header.add("Phreak / CORGI");
    header.addAll(hasFloor ? List.of("above the floor", "CORGI / floor") : List.of());
    List<List<String>> rows = new ArrayList<>();
    for (String label : labels()) {
      List<String> row = new ArrayList<>(List.of(label));
      engines().forEach(engine -> row.add(at(label, engine).timeText()));
      double corgi = at(label, CORGI).time();
      double phreak = at(label, PHREAK).time();
      double floor = at(label, FLOOR).time();
      row.add(Format.ratio(phreak / corgi));
      if (hasFloor) {
        // So close to the floor, the difference is noise.
        row.add(
            corgi > 1.05 * floor && phreak > floor
                ? Format.ratio((phreak - floor) / (corgi - floor))
                : "-");
        row.add(Format.ratio(corgi / floor));
      }
      rows.add(row);
    }
    return new Table(title + ": time in ms", header, rows);
  }

  public Table bytes(String what, Function<Measurement, @Nullable Long> figure) {
    return new Table(
        title + ": " + what,
        Stream.concat(Stream.of(axis), engines().stream()).toList(),
        labels().stream()
            .map(
                label ->
                    Stream.concat(
                            Stream.of(label),
                            engines().stream()
                                .map(engine -> Format.bytes(figure.apply(at(label, engine)))))
                        .toList())
            .toList());
  }
}
