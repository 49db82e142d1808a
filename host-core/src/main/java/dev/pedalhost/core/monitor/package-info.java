/** Internal. Monitors peak levels, DSP load and xruns. */
@NullMarked
package dev.pedalhost.core.monitor;

import org.jspecify.annotations.NullMarked;
