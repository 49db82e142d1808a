/** Internal. A real JACK server and a probe on it, for the tests of the other modules. */
@NullMarked
package dev.pedalhost.rig;

import org.jspecify.annotations.NullMarked;
