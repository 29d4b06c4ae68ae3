/**
 * The facts of the everyday shapes. They are beans with a setter for every field, used or not, as
 * in most applications: a matcher may skip work for a field that cannot change.
 */
@NullMarked
package dev.corgi.compare.workload.shop;

import org.jspecify.annotations.NullMarked;
