/** Takes the changes of facts that Drools has staged for each pattern. Not API. */
@NullMarked
package dev.corgi.kie.internal.line.staging;

import org.jspecify.annotations.NullMarked;
