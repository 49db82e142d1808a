/** Internal. Controls that follow CV or audio ports. */
@NullMarked
package dev.pedalhost.core.mapping.cv;

import org.jspecify.annotations.NullMarked;
