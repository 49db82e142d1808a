/** Internal. Loads native libraries, calls the C library and systemd, and starts child processes. */
@NullMarked
package dev.pedalhost.core.platform.natives;

import org.jspecify.annotations.NullMarked;
