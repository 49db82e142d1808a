/** Internal. The graph engine under JACK, which runs all plugins in one client and publishes their ports. */
@NullMarked
package dev.pedalhost.core.audio.jack.graph;

import org.jspecify.annotations.NullMarked;
