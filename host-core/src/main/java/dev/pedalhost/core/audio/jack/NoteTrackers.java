package dev.pedalhost.core.audio.jack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.HeldNotes;
import dev.pedalhost.core.model.PortType;
import java.util.HashMap;
import java.util.Map;

/**
 * Releases the notes that are down when a MIDI connection in JACK is cut, whoever cuts it: at the host's inputs, and at
 * other programs' ports behind its outputs. Any thread.
 */
public final class NoteTrackers {
    /** The output that exists for a moment to send a release to one port. Commands and feedback never show it. */
    static final String RELEASE_PORT = "mod-host:midi_release";

    /** A change of connections is in force, and is listed by JACK, after this many periods. */
    private static final int LAG_PERIODS = 3;

    /** {@code routesInside} says that the connections among its client's own ports carry no events in JACK. */
    private record Input(MidiInput notes, boolean routesInside) {}

    private record Output(HeldNotes notes, boolean routesInside) {}

    private final HostContext context;
    private final ControlClient control;
    private final JackPatchbay patchbay;
    private final Map<JackPort, Input> inputs = new HashMap<>();
    private final Map<JackPort, Output> outputs = new HashMap<>();

    NoteTrackers(HostContext context, ControlClient control, JackPatchbay patchbay) {
        this.context = context;
        this.control = control;
        this.patchbay = patchbay;
        addInput(control.midiIn, control.midiInput, false);
    }

    /** Starts tracking a MIDI port. The caller has the kernel fill the result, and closes it after {@link #untrack}. */
    public synchronized Handle track(JackPort port, boolean input, boolean routesInside) {
        if (input) {
            return addInput(port, new MidiInput(), routesInside);
        }
        HeldNotes notes = new HeldNotes();
        outputs.put(port, new Output(notes, routesInside));
        return notes;
    }

    private MidiInput addInput(JackPort port, MidiInput notes, boolean routesInside) {
        inputs.put(port, new Input(notes, routesInside));
        if (routesInside) {
            rereadSoon(port, false);
        } // such a port is tracked only once it has a connection
        return notes;
    }

    public synchronized void untrack(JackPort port) {
        inputs.remove(port);
        outputs.remove(port);
    }

    /** Returns whether any note or pedal is down at an output. */
    synchronized boolean isHolding(JackPort port) {
        Output output = outputs.get(port);
        return output != null && !output.notes().isEmpty();
    }

    /** Follows JACK's notification, which has JACK's own names. It is called on the kernel-messages thread. */
    synchronized void connectionChanged(String source, String destination, boolean made) {
        boolean sameClient = Patchbay.clientOf(source).equals(Patchbay.clientOf(destination));
        for (Map.Entry<JackPort, Input> input : inputs.entrySet()) {
            if (input.getKey().name().equals(destination)) {
                if (!sameClient || !input.getValue().routesInside()) {
                    rereadSoon(input.getKey(), !made);
                }
                return;
            }
        }
        outputs.forEach((port, output) -> {
            if (!made && port.name().equals(source) && !(sameClient && output.routesInside())) {
                HeldNotes held = new HeldNotes();
                held.addAll(output.notes()); // now, because later note offs no longer reach the destination
                afterLag(() -> releaseAt(destination, held, port));
            }
        });
    }

    /** Looks at every input again, since any of them may have lost a source. */
    synchronized void notificationsLost() {
        inputs.keySet().forEach(port -> rereadSoon(port, true));
    }

    private void afterLag(Runnable job) {
        context.timers().after(1 + LAG_PERIODS * control.periodMillis(), job);
    }

    private void rereadSoon(JackPort port, boolean lostSource) {
        afterLag(() -> reread(port, lostSource));
    }

    /** Tells the kernel an input's sources. PipeWire does not let it read their buffers, so there it knows none. */
    private synchronized void reread(JackPort port, boolean lostSource) {
        Input input = inputs.get(port);
        if (input == null || control.client.isLost()) {
            return;
        }
        if (!patchbay.isPipeWire()) {
            input.notes().setSources(port.peers(input.routesInside()));
        }
        if (lostSource) {
            input.notes().releaseLost();
        }
    }

    private synchronized void releaseAt(String destination, HeldNotes held, JackPort source) {
        Output output = outputs.get(source);
        if (output != null) {
            held.addAll(output.notes());
        } // those that began before the cut was in force
        if (held.isEmpty()) {
            held.close();
            return;
        }
        context.control().later(() -> {
            try (held) {
                send(destination, held);
            }
        });
    }

    /** Sends a release from a port of its own, so that the output's other destinations keep their notes. */
    private void send(String destination, HeldNotes held) {
        if (control.client.isLost()) {
            return;
        }
        try (JackPort port =
                control.client.register(RELEASE_PORT.substring(RELEASE_PORT.indexOf(':') + 1), PortType.MIDI, false)) {
            try {
                KernelJack.ph_control_client_set_release(control.kernelSide.borrow(), port.borrow(), null);
                if (patchbay.setConnected(RELEASE_PORT, destination, true)) {
                    patchbay.awaitChanges();
                    KernelJack.ph_control_client_set_release(control.kernelSide.borrow(), port.borrow(), held.borrow());
                    control.awaitCycle();
                    control.awaitCycle();
                }
            } finally {
                KernelJack.ph_control_client_set_release(control.kernelSide.borrow(), null, null);
            }
        }
    }
}
