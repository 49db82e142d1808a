/** Internal. Checks whether a machine is fit to play. */
@NullMarked
package dev.pedalhost.app.doctor;

import org.jspecify.annotations.NullMarked;
