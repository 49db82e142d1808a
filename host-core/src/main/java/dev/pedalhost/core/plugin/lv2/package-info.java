/**
 * Internal. Hosts LV2 plugins through lilv. Only the control thread may use these classes, unless a class says
 * otherwise.
 */
@NullMarked
package dev.pedalhost.core.plugin.lv2;

import org.jspecify.annotations.NullMarked;
