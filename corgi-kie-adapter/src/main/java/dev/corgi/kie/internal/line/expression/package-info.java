/**
 * Reads constraints, evals and saliences as typed expressions, and works out their values. Not API.
 *
 * <p>A wrong reading loses matches, so this knows only what both of Drools' compilers agree on, and
 * MVEL before and after it compiles an expression. Any other text is {@code Unsupported}, and any
 * other value is {@code Expression.UNKNOWN}. Drools' own constraint then decides.
 */
@NullMarked
package dev.corgi.kie.internal.line.expression;

import org.jspecify.annotations.NullMarked;
