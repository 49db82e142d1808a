/** Internal. Implements the checks of {@code pedalhost doctor}: JACK, limits, the CPU governor and plugins. */
@NullMarked
package dev.pedalhost.app.doctor;

import org.jspecify.annotations.NullMarked;
