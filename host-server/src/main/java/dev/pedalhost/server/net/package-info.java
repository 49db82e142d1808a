/** Internal. The control port and the feedback port. */
@NullMarked
package dev.pedalhost.server.net;

import org.jspecify.annotations.NullMarked;
