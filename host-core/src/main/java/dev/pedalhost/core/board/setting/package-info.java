/**
 * Internal. The commands that a board may hold. Each is interpreted once, in
 * {@link dev.pedalhost.core.board.setting.InstanceSetting} or {@link dev.pedalhost.core.board.setting.BoardSetting},
 * whether it comes from a client, a script or a saved board.
 */
@NullMarked
package dev.pedalhost.core.board.setting;

import org.jspecify.annotations.NullMarked;
