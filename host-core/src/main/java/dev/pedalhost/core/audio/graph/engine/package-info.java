/** Internal. The part of the graph engine that JACK and renders share: instances' slots, and their named ports. */
@NullMarked
package dev.pedalhost.core.audio.graph.engine;

import org.jspecify.annotations.NullMarked;
