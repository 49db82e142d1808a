/** Internal. The answers to the queries. */
@NullMarked
package dev.pedalhost.json;

import org.jspecify.annotations.NullMarked;
