/** Internal. The control port and the feedback port. */
@NullMarked
package dev.pedalhost.server;

import org.jspecify.annotations.NullMarked;
