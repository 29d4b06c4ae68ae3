package dev.corgi.core.internal.search;

import dev.corgi.core.internal.relation.Entry;

/**
 * A match with its rank.
 *
 * @param entries by position, the versions of its facts that its batch saw
 */
public record Ranked(Rank rank, Found match, Entry[] entries) {}
