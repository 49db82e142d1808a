/** Internal. Runs the graph on a sound file, without JACK. */
@NullMarked
package dev.pedalhost.core.audio.offline;

import org.jspecify.annotations.NullMarked;
