/** ALSA's sound cards, and the private JACK server that the host runs on one of them. */
@NullMarked
package dev.pedalhost.core.card;

import org.jspecify.annotations.NullMarked;
