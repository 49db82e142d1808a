/** Internal. Boards as folders of commands and state, set lists, and the folders that users keep them in. */
@NullMarked
package dev.pedalhost.core.board.file;

import org.jspecify.annotations.NullMarked;
