/** Internal. Holds the dispatcher that runs all clients' commands, and the handlers that apply them to the host. */
@NullMarked
package dev.pedalhost.server.command;

import org.jspecify.annotations.NullMarked;
