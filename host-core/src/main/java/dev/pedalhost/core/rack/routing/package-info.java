/** Internal. The connections between ports, and the names of ports. */
@NullMarked
package dev.pedalhost.core.rack.routing;

import org.jspecify.annotations.NullMarked;
