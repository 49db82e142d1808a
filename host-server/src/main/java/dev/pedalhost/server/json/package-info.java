/** Internal. Builds the JSON replies to the query commands. */
@NullMarked
package dev.pedalhost.server.json;

import org.jspecify.annotations.NullMarked;
