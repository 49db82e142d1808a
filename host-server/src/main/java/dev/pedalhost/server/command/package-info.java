/** Internal. The one dispatcher, and the binding of each command to the host. */
@NullMarked
package dev.pedalhost.server.command;

import org.jspecify.annotations.NullMarked;
