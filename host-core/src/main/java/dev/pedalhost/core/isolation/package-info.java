/**
 * Runs a plugin in a process of its own. {@link Isolator} and the classes named Isolated are the host's side, and the
 * servers are the other.
 */
@NullMarked
package dev.pedalhost.core.isolation;

import org.jspecify.annotations.NullMarked;
