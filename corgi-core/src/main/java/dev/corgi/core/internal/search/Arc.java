package dev.corgi.core.internal.search;

import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The relations between two variables, seen from the one whose facts are scanned.
 *
 * @param opaque tests a pair beyond its keys, the scanned entry first; null if keys say all
 */
record Arc(
    JoinStage scanned, JoinStage given, Scan scan, @Nullable BiPredicate<Entry, Entry> opaque) {
  /** Tells whether an entry of the given variable has a partner. */
  boolean supports(Entry entry, long time, boolean thorough) {
    scan.aim.at(entry);
    scan.open(scanned.domain, time, time, Scan.Order.ANY);
    for (Entry partner = scan.next(); partner != null; partner = scan.next()) {
      if (!thorough || opaque == null || opaque.test(partner, entry)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the partners of some entries, or null if that takes more work than it can save. */
  static @Nullable Domain partners(Scan scan, Domain among, Domain entries, long time) {
    List<Entry> found = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      scan.aim.at(entries.get(i));
      scan.open(among, time, time, Scan.Order.ANY);
      for (Entry partner = scan.next(); partner != null; partner = scan.next()) {
        found.add(partner);
        if (2 * found.size() > among.size()) {
          return null;
        }
      }
    }
    return Domain.of(found);
  }
}
