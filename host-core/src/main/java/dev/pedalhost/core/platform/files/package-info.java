/** Internal. Replaces files and folders so that a crash leaves either the old version or the new one. */
@NullMarked
package dev.pedalhost.core.platform.files;

import org.jspecify.annotations.NullMarked;
