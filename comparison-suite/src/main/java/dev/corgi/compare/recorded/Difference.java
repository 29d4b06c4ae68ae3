package dev.corgi.compare.recorded;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the matchers parted. A match is a list of types with the ids of their fact handles.
 *
 * @param millis when, since 1970
 * @param phreak Phreak's match, or null if only CORGI had one
 */
public record Difference(
    long millis,
    Kind kind,
    @JsonSetter(nulls = Nulls.SET) @Nullable List<String> phreak,
    @JsonSetter(nulls = Nulls.SET) @Nullable List<String> corgi) {
  /** What one matcher did with a match, and the other did not. */
  public enum Kind {
    MADE,
    WITHDRAWN,
    ORDER
  }

  String sentence() {
    String verb = kind == Kind.WITHDRAWN ? " withdrew " : " made ";
    String what;
    if (kind == Kind.ORDER) {
      what = "Phreak had " + text(phreak) + " next, and CORGI " + text(corgi);
    } else if (phreak == null || corgi == null) {
      what =
          phreak == null
              ? "CORGI" + verb + text(corgi) + ", and Phreak did not"
              : "Phreak" + verb + text(phreak) + ", and CORGI did not";
    } else if (phreak.equals(corgi)) {
      what = "both" + verb + text(phreak) + ", with another computed value";
    } else {
      what = "only Phreak" + verb + text(phreak) + ", and only CORGI " + text(corgi);
    }
    return "First at " + Seen.time(millis) + ": " + what + ".";
  }

  private static String text(@Nullable List<String> match) {
    return match == null ? "nothing" : "(" + String.join(", ", match) + ")";
  }
}
