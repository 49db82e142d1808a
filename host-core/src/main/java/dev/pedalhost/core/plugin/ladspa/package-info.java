/** Internal. LADSPA plugins, and DSSI, which adds MIDI, programs, configuration and windows to them. Control thread, unless said. */
@NullMarked
package dev.pedalhost.core.plugin.ladspa;

import org.jspecify.annotations.NullMarked;
