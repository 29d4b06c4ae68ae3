/** Hands the matches of rules to the agenda, and those of queries to their callers. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.agenda;

import org.jspecify.annotations.NullMarked;
