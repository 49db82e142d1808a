package dev.pedalhost.core.audio;

import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.platform.threads.Timers;

/** The event bus, the threads and the audio kernel, which all parts of one host share. */
public record HostContext(Events events, ControlThread control, Timers timers, Kernel kernel) {}
