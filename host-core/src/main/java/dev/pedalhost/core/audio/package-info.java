/** Internal. What the host needs from whatever runs its cycles: JACK with either engine, or a render. */
@NullMarked
package dev.pedalhost.core.audio;

import org.jspecify.annotations.NullMarked;
