/** Internal. The instances of a host, and their connections and files. */
@NullMarked
package dev.pedalhost.core.rack;

import org.jspecify.annotations.NullMarked;
