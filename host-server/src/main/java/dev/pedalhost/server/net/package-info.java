/** Internal. The TCP ports, and the Netty handlers that serve a client on any port. Handlers run on the one network thread. */
@NullMarked
package dev.pedalhost.server.net;

import org.jspecify.annotations.NullMarked;
