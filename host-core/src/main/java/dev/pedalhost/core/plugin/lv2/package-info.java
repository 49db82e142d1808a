/** Internal. The LV2 format, through lilv. Control thread, unless a class says otherwise. */
@NullMarked
package dev.pedalhost.core.plugin.lv2;

import org.jspecify.annotations.NullMarked;
