/** Decides where the rules of a KieBase run, and turns them into graphs. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.plan;

import org.jspecify.annotations.NullMarked;
