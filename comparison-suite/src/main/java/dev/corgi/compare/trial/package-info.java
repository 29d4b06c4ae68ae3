/** The user's own rules: compared on both matchers, and explained. */
@NullMarked
package dev.corgi.compare.trial;

import org.jspecify.annotations.NullMarked;
