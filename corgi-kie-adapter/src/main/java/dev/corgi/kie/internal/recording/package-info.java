/**
 * Keeps what a JVM has seen of its rules, for {@code corgi report} and JDK Flight Recorder. Not
 * API.
 *
 * <p>A {@link dev.corgi.kie.internal.recording.Recording} holds one {@link
 * dev.corgi.kie.internal.recording.RuleRecord} of fixed size per rule, however many KieSessions run
 * it. Facts may be personal data, so nothing here may be given a value, or the message of an
 * exception that has seen one. Nothing here knows Drools, and nothing here throws.
 */
@NullMarked
package dev.corgi.kie.internal.recording;

import org.jspecify.annotations.NullMarked;
