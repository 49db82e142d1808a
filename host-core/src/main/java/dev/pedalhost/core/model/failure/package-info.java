/** Internal. How the host says no. */
@NullMarked
package dev.pedalhost.core.model.failure;

import org.jspecify.annotations.NullMarked;
