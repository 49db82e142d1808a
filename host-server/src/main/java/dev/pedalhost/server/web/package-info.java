/** Internal. Serves the panel's files, and turns a WebSocket into one more connection. Thread: the event loop. */
@NullMarked
package dev.pedalhost.server.web;

import org.jspecify.annotations.NullMarked;
