/** The public API for running a host inside another program. Begin with {@link dev.pedalhost.embed.Pedalhost}. */
@NullMarked
package dev.pedalhost.embed;

import org.jspecify.annotations.NullMarked;
