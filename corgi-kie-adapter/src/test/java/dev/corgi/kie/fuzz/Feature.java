package dev.corgi.kie.fuzz;

/** What random programs can have beside their basic conditions and edits. */
enum Feature {
  /** Join keys that are modified, and joined objects whose hash changes. */
  MUTABLE_KEYS,
  /** Joins on a nested object that changes in place. */
  NESTED_OBJECTS,
  /** Joins on the members and the size of a list that changes in place. */
  COLLECTIONS,
  /** Joins on dates that change in place, and on a mix of Date and Timestamp. */
  DATES,
  /** Changes that nobody announces, by the script and by consequences. */
  SETTERS,
  /** Consequences that keep a collected result, which is looked at after each later firing. */
  KEPT_RESULTS,
  /** Consequences that throw. */
  THROWING,
  /** Salience that reads one fact, or sums terms of several. */
  SALIENCE,
  /** Count, sum, minimum and maximum over a group of patterns. */
  GROUP_TOTALS,
  /** Not, exists, accumulate and from that read two earlier facts. */
  SEVERAL_VARIABLES,
  /** Calls of queries that are not recursive. */
  QUERY_CALLS
}
