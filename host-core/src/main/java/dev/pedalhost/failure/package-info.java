/** Internal. How the host says no. */
@NullMarked
package dev.pedalhost.failure;

import org.jspecify.annotations.NullMarked;
