/** Internal. Clients for session managers, which save and restore the host together with the user's other programs. */
@NullMarked
package dev.pedalhost.app.session;

import org.jspecify.annotations.NullMarked;
