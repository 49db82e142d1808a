/** Internal. A value that commands, MIDI, CV and hardware can all move. */
@NullMarked
package dev.pedalhost.control;

import org.jspecify.annotations.NullMarked;
