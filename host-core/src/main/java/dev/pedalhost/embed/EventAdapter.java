package dev.pedalhost.embed;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import java.nio.file.Path;

/** Passes the core's events on to a builder's listener, and keeps what that throws away from the host. */
final class EventAdapter {
    private final Pedalhost.Listener listener;

    EventAdapter(Pedalhost.Listener listener) {
        this.listener = listener;
    }

    /** Passes on a warning or a fault. Those count from a host's start on, also while it rebuilds a board. */
    void reportProblem(HostEvent event) {
        guarded(() -> {
            if (event instanceof HostEvent.Warning warning) {
                listener.warned(warning.text());
            } else if (event instanceof HostEvent.Fault fault) {
                listener.warned(fault.describe());
                listener.pedalFaulted(fault.instance(), fault.outcome() == HostEvent.Fault.Outcome.BYPASSED);
            }
        });
    }

    /** Starts passing on a host's other events. Those of its own closing are left out. */
    void listenTo(Host host) {
        for (int channel = 0; channel < MidiSource.CHANNELS; channel++) {
            host.midi().monitorControllers(channel, true);
            host.midi().monitorPrograms(channel, true);
        }
        host.events().listen((event, requester) -> {
            if (!host.isClosed()) {
                guarded(() -> {
                    reportPedal(event);
                    reportHost(event);
                });
            }
        });
    }

    private static void guarded(Runnable delivery) {
        try {
            delivery.run();
        } catch (RuntimeException | Error e) {
            Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
        }
    }

    private void reportPedal(HostEvent event) {
        if (event instanceof HostEvent.ControlChanged e) {
            listener.controlChanged(e.instance(), e.symbol(), e.value());
        } else if (event instanceof HostEvent.OutputChanged e) {
            listener.outputChanged(e.instance(), e.symbol(), e.value());
        } else if (event instanceof HostEvent.PropertyChanged e && e.value() instanceof PropertyValue.Text text) {
            listener.textPropertyChanged(e.instance(), e.uri(), text.text());
        } else if (event instanceof HostEvent.PropertyChanged e && e.value() instanceof PropertyValue.Scalar scalar) {
            listener.numberPropertyChanged(
                    e.instance(), e.uri(), scalar.number().doubleValue());
        } else if (event instanceof HostEvent.InstanceAdded e) {
            listener.pedalAdded(e.instance());
        } else if (event instanceof HostEvent.InstanceRemoved e) {
            listener.pedalRemoved(e.instance());
        } else if (event instanceof HostEvent.MidiLearned e && e.note()) {
            listener.noteLearned(e.instance(), e.symbol(), e.channel(), e.number());
        } else if (event instanceof HostEvent.MidiLearned e) {
            listener.controllerLearned(e.instance(), e.symbol(), e.channel(), e.number());
        }
    }

    private void reportHost(HostEvent event) {
        if (event instanceof HostEvent.ControllerMoved e) {
            listener.controllerMoved(e.channel(), e.controller(), e.value());
        } else if (event instanceof HostEvent.ProgramChange e) {
            listener.programChanged(e.channel(), e.program());
        } else if (event instanceof HostEvent.BoardChanged e) {
            listener.boardLoaded(Path.of(e.name()));
        } else if (event instanceof HostEvent.SnapshotLoaded e) {
            listener.snapshotLoaded(e.name());
        } else if (event instanceof HostEvent.SetListMoved e) {
            listener.setListMoved(e.program());
        } else if (event instanceof HostEvent.Pitch e) {
            listener.tunerHeard(e.note(), e.cents(), e.hertz());
        } else if (event instanceof HostEvent.TransportChanged e) {
            listener.tempoChanged(e.beatsPerMinute());
        } else if (event instanceof HostEvent.ServerGone) {
            listener.serverStopped();
        } else if (event instanceof HostEvent.ServerBack) {
            listener.serverRestarted();
        }
    }
}
