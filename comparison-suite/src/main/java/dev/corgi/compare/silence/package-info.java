/**
 * Tells why a rule does not fire. It goes by the facts and the agenda as they are, and makes no
 * guess at what a consequence would do: to learn that, the rules are fired.
 */
@NullMarked
package dev.corgi.compare.silence;

import org.jspecify.annotations.NullMarked;
