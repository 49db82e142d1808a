package dev.pedalhost.core.audio;

import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Timers;

/** What every part of one host may use. */
public record HostContext(Events events, ControlThread control, Timers timers, Kernel kernel) {}
