/** Internal. The exception with which the host refuses a request, and its reasons. */
@NullMarked
package dev.pedalhost.core.model.failure;

import org.jspecify.annotations.NullMarked;
