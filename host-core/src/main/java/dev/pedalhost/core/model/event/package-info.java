/** Internal. The events that the host sends to its listeners, and their delivery. */
@NullMarked
package dev.pedalhost.core.model.event;

import org.jspecify.annotations.NullMarked;
