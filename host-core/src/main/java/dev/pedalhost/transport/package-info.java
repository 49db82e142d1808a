/** Internal. Tempo, metre and play, and what they can follow. */
@NullMarked
package dev.pedalhost.transport;

import org.jspecify.annotations.NullMarked;
