/** Internal. The pedalhost program: its flags, and the life of its process. */
@NullMarked
package dev.pedalhost.app.cli;

import org.jspecify.annotations.NullMarked;
