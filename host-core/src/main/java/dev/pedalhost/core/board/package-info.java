/** Internal. Whole boards: capturing the one that plays, building another beside it, and changing over. */
@NullMarked
package dev.pedalhost.core.board;

import org.jspecify.annotations.NullMarked;
