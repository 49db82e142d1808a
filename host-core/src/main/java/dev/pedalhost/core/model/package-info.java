/** Internal. Immutable descriptions of plugins, ports and connections, which are the same for every format. */
@NullMarked
package dev.pedalhost.core.model;

import org.jspecify.annotations.NullMarked;
