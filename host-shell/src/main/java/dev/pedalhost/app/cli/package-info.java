/** Internal. Implements the pedalhost program: its flags and subcommands, and how its process starts and ends. */
@NullMarked
package dev.pedalhost.app.cli;

import org.jspecify.annotations.NullMarked;
