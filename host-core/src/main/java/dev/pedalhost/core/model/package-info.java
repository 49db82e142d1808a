/** Internal. Immutable descriptions of plugins, which are the same for every plugin format. */
@NullMarked
package dev.pedalhost.core.model;

import org.jspecify.annotations.NullMarked;
