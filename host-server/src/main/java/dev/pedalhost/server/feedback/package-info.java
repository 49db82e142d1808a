/** Internal. Events as the protocol's messages, and their way to clients. */
@NullMarked
package dev.pedalhost.server.feedback;

import org.jspecify.annotations.NullMarked;
