/**
 * Why a rule is silent, without firing anything.
 *
 * <p>{@link dev.corgi.compare.silence.Obstacles} lists what stands between each branch of a rule
 * and a firing: an attribute, the focus, a pattern without facts, a join. {@link
 * dev.corgi.compare.silence.Effects} reads from the text of each consequence what it inserts,
 * changes, deletes and focuses. {@link dev.corgi.compare.silence.Outlooks} then starts from the
 * rules without obstacles, and marks as waiting each rule whose obstacles those could remove.
 */
@NullMarked
package dev.corgi.compare.silence;

import org.jspecify.annotations.NullMarked;
