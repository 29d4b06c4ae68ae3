/**
 * The {@code corgi} command. Its commands, flags, exit codes and JSON are the interface of this
 * module; its Java classes are not.
 */
@NullMarked
package dev.corgi.compare;

import org.jspecify.annotations.NullMarked;
