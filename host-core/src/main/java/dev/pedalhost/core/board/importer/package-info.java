/** Internal. Converts other programs' files into boards: mod-ui's pedalboards and ghostess's configurations. */
@NullMarked
package dev.pedalhost.core.board.importer;

import org.jspecify.annotations.NullMarked;
