/* Keeps Linux from killing the process when a real-time thread runs for too long without sleeping.
 *
 * RTKit, from which PipeWire gets its priority on a desktop, demands an RLIMIT_RTTIME of 200 ms. A plugin that hangs
 * reaches that before the watchdog acts, and so does a board that is merely too heavy, because its thread finds the
 * next cycle waiting whenever it ends one. */
#pragma once

/* If the process has such a limit, arranges that a thread which has used half of it sleeps for a moment. That starts
 * Linux's count afresh, and lets the watchdog run even where it was refused its priority. The watchdog calls this at
 * every check, because PipeWire sets the limit again for each client that is opened. */
void time_limit_keep_clear(void);
