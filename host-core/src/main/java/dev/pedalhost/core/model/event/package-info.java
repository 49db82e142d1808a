/** Internal. What the host tells its listeners. */
@NullMarked
package dev.pedalhost.core.model.event;

import org.jspecify.annotations.NullMarked;
