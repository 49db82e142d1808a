/** Internal. The transport's tempo, metre and play state, and their synchronisation to external sources. */
@NullMarked
package dev.pedalhost.core.transport;

import org.jspecify.annotations.NullMarked;
