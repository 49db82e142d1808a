/** Internal. Maps MIDI controllers to controls, and sends the controls' values back to them. */
@NullMarked
package dev.pedalhost.core.mapping.midi;

import org.jspecify.annotations.NullMarked;
