/** Internal. Replacing files so that a crash leaves the old one or the new one. */
@NullMarked
package dev.pedalhost.core.platform.files;

import org.jspecify.annotations.NullMarked;
