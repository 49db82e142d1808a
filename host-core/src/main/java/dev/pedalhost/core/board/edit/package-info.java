/** Edits the playing board as a chain of pedals, and undoes edits. */
@NullMarked
package dev.pedalhost.core.board.edit;

import org.jspecify.annotations.NullMarked;
