/** Public API. A small client for a running host. */
@NullMarked
package dev.pedalhost.client;

import org.jspecify.annotations.NullMarked;
