/** Internal. Supports MOD's Control Chain footswitches and pedals, through the socket of their daemon. */
@NullMarked
package dev.pedalhost.core.mapping.controlchain;

import org.jspecify.annotations.NullMarked;
