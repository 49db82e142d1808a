/** Internal. Checks whether a machine is fit to play. */
@NullMarked
package dev.pedalhost.doctor;

import org.jspecify.annotations.NullMarked;
