/** Internal. MIDI controllers that move controls, and the values that go back to them. */
@NullMarked
package dev.pedalhost.core.mapping.midi;

import org.jspecify.annotations.NullMarked;
