/** Internal. The CLAP format. All calls into a plugin but its runs are made on one main thread. */
@NullMarked
package dev.pedalhost.core.plugin.clap;

import org.jspecify.annotations.NullMarked;
