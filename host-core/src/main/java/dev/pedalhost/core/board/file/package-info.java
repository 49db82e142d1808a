/** Internal. Boards as folders of commands and state, set lists, and mod-ui's pedalboards. */
@NullMarked
package dev.pedalhost.core.board.file;

import org.jspecify.annotations.NullMarked;
