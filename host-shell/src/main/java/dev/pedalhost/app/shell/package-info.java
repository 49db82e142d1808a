/** Internal. The shell. It is one more client of the command language, in the host's process or over TCP. */
@NullMarked
package dev.pedalhost.app.shell;

import org.jspecify.annotations.NullMarked;
