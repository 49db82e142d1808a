/** Internal. Connects to the LASH session manager through liblash, if that is installed. */
@NullMarked
package dev.pedalhost.core.platform.lash;

import org.jspecify.annotations.NullMarked;
