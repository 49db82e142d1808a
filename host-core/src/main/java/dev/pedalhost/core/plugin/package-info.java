/** Internal. What the host needs from a plugin format. Control thread, unless a method says otherwise. */
@NullMarked
package dev.pedalhost.core.plugin;

import org.jspecify.annotations.NullMarked;
