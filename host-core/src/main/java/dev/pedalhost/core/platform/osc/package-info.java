/** Internal. The little of Open Sound Control that session managers and DSSI windows speak. */
@NullMarked
package dev.pedalhost.core.platform.osc;

import org.jspecify.annotations.NullMarked;
