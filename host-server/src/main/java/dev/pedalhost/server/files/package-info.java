/** Takes files into the user's folders and out of them: media and archives. */
@NullMarked
package dev.pedalhost.server.files;

import org.jspecify.annotations.NullMarked;
