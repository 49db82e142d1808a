/** Internal. Runs the graph on a sound file, without JACK. */
@NullMarked
package dev.pedalhost.render;

import org.jspecify.annotations.NullMarked;
