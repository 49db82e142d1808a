/**
 * Internal. Holds the TCP server, and the Netty handlers that serve a client on any of its ports. All handlers run on
 * the single network thread.
 */
@NullMarked
package dev.pedalhost.server.net;

import org.jspecify.annotations.NullMarked;
