/** Internal. Makes controls follow the tempo. */
@NullMarked
package dev.pedalhost.core.mapping.tempo;

import org.jspecify.annotations.NullMarked;
