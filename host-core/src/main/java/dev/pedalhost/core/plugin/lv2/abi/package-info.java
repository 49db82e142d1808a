/** Internal. The layouts of LV2's C structures, which both the host and a window's process use. */
@NullMarked
package dev.pedalhost.core.plugin.lv2.abi;

import org.jspecify.annotations.NullMarked;
