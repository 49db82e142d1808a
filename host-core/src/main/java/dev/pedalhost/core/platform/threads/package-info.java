/** Internal. The host's own threads, none of which runs audio. */
@NullMarked
package dev.pedalhost.core.platform.threads;

import org.jspecify.annotations.NullMarked;
