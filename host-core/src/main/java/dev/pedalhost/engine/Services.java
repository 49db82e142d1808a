package dev.pedalhost.engine;

import dev.pedalhost.event.Events;
import dev.pedalhost.kernel.Kernel;
import dev.pedalhost.threads.ControlThread;
import dev.pedalhost.threads.Timers;

/** What every part of one host may use. */
public record Services(Events events, ControlThread control, Timers timers, Kernel kernel) {}
