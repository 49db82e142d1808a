/**
 * Internal. Hosts LADSPA plugins, and DSSI plugins, which add MIDI, programs, configuration and windows to LADSPA. Only
 * the control thread may use these classes, unless a class says otherwise.
 */
@NullMarked
package dev.pedalhost.core.plugin.ladspa;

import org.jspecify.annotations.NullMarked;
