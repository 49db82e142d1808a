/** Internal. The answers to the queries. */
@NullMarked
package dev.pedalhost.server.json;

import org.jspecify.annotations.NullMarked;
