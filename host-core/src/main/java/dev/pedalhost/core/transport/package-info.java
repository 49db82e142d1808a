/** Internal. Tempo, metre and play, and what they can follow. */
@NullMarked
package dev.pedalhost.core.transport;

import org.jspecify.annotations.NullMarked;
