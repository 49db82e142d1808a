/** Internal. The interfaces between the host and what runs its cycles: JACK with either engine, or a render. */
@NullMarked
package dev.pedalhost.core.audio;

import org.jspecify.annotations.NullMarked;
