/** Internal. The JACK driver and its two engines. All of JACK's callbacks are the kernel's; none enters Java. */
@NullMarked
package dev.pedalhost.core.audio.jack;

import org.jspecify.annotations.NullMarked;
