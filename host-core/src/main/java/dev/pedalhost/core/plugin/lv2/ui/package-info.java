/** Internal. The process that shows one LV2 window through Suil, and what the host says to it. */
@NullMarked
package dev.pedalhost.core.plugin.lv2.ui;

import org.jspecify.annotations.NullMarked;
