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
  QUERY_CALLS,
  /** Hashed and ordered keys whose values are of a subclass of their declared type. */
  SUBCLASS_KEYS,
  /** Joins on doubles, among which are NaN and both zeros. */
  NAN,
  /** Clearing of agenda groups and activation groups, by the script and by consequences. */
  CLEARING,
  /** Rule bases in which many rules are in one of two activation groups. */
  ACTIVATION_GROUPS,
  /** Rules that begin with a cross product or a range join, and then a join on keys of both. */
  LOOSE_JOINS,
  /** Constraints whose keys are computed, alternatives of keys, and joins written as an eval. */
  COMPUTED_KEYS,
  /** Rule bases in sequential mode, whose scripts insert their facts and fire once. */
  SEQUENTIAL
}
