/** Internal. The clients engine, which gives each plugin a JACK client of its own. */
@NullMarked
package dev.pedalhost.core.audio.jack.clients;

import org.jspecify.annotations.NullMarked;
