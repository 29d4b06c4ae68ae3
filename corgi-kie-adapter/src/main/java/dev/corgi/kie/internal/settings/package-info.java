/** The settings of a KieSession. Not API. */
@NullMarked
package dev.corgi.kie.internal.settings;

import org.jspecify.annotations.NullMarked;
