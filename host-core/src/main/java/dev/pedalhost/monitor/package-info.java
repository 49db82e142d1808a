/** Internal. Levels, load and xruns. */
@NullMarked
package dev.pedalhost.monitor;

import org.jspecify.annotations.NullMarked;
