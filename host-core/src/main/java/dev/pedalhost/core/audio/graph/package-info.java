/**
 * Internal. The graph of nodes and connections, and its compilation into a plan for the kernel. It does not depend on
 * JACK.
 */
@NullMarked
package dev.pedalhost.core.audio.graph;

import org.jspecify.annotations.NullMarked;
