/** Internal. The Java side of the audio kernel. Each class owns one kind of native object. */
@NullMarked
package dev.pedalhost.core.audio.kernel;

import org.jspecify.annotations.NullMarked;
