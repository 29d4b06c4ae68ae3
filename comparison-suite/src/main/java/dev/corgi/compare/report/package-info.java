/** Results as text, JSON and self-contained HTML. */
@NullMarked
package dev.corgi.compare.report;

import org.jspecify.annotations.NullMarked;
