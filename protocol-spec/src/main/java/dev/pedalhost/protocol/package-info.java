/** Internal. The command language: its declarations, and the parser and formatter that follow them. */
@NullMarked
package dev.pedalhost.protocol;

import org.jspecify.annotations.NullMarked;
