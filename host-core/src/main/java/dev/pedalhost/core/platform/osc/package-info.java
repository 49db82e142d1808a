/** Internal. The subset of Open Sound Control that session managers and DSSI plugin UIs use. */
@NullMarked
package dev.pedalhost.core.platform.osc;

import org.jspecify.annotations.NullMarked;
