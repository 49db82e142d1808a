/** Internal. What the host tells its listeners. */
@NullMarked
package dev.pedalhost.event;

import org.jspecify.annotations.NullMarked;
