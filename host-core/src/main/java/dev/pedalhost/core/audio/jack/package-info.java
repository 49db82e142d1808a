/** Internal. The JACK driver, on which both engines build. All of JACK's callbacks are the kernel's; none enters Java. */
@NullMarked
package dev.pedalhost.core.audio.jack;

import org.jspecify.annotations.NullMarked;
