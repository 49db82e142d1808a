/** Internal. The host as one object, with no socket and no command text. */
@NullMarked
package dev.pedalhost.core;

import org.jspecify.annotations.NullMarked;
