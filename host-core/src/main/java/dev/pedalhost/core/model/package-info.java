/** Internal. What is known about a plugin, as immutable values that are the same for every format. */
@NullMarked
package dev.pedalhost.core.model;

import org.jspecify.annotations.NullMarked;
