/** Internal. The interfaces that a plugin format implements. Each format is a package below this one.
 *
 * <p>Methods run on the control thread, unless they say otherwise. */
@NullMarked
package dev.pedalhost.core.plugin;

import org.jspecify.annotations.NullMarked;
