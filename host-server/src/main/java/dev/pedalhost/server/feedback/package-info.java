/** Internal. Converts the host's events to feedback messages, and delivers them to clients. */
@NullMarked
package dev.pedalhost.server.feedback;

import org.jspecify.annotations.NullMarked;
