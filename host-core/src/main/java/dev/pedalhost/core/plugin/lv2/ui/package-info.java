/** Internal. The process that shows one LV2 window through Suil, and the messages between it and the host. */
@NullMarked
package dev.pedalhost.core.plugin.lv2.ui;

import org.jspecify.annotations.NullMarked;
