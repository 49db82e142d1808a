/** Internal. What the host needs from whatever runs its cycles: JACK with either engine, or a render. */
@NullMarked
package dev.pedalhost.engine;

import org.jspecify.annotations.NullMarked;
