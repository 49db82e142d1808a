/** Internal. The rig's own controls, which outlast boards, and its tuner. */
@NullMarked
package dev.pedalhost.core.live;

import org.jspecify.annotations.NullMarked;
