/** Internal. Nodes and the wires between them, and their compilation into a plan for the kernel. Knows no JACK. */
@NullMarked
package dev.pedalhost.core.audio.graph;

import org.jspecify.annotations.NullMarked;
