/**
 * Internal. Serves the web panel's files, and adapts a WebSocket to an ordinary control connection. It runs on Netty's
 * event loop.
 */
@NullMarked
package dev.pedalhost.server.web;

import org.jspecify.annotations.NullMarked;
