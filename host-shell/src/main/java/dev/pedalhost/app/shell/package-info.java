/** Internal. The command shell. It is an ordinary client of the protocol, either in the host's process or over TCP. */
@NullMarked
package dev.pedalhost.app.shell;

import org.jspecify.annotations.NullMarked;
