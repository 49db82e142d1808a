/**
 * Internal. The host as a Java object, with no socket. {@link dev.pedalhost.core.Host} puts the packages below
 * together.
 */
@NullMarked
package dev.pedalhost.core;

import org.jspecify.annotations.NullMarked;
