package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import dev.pedalhost.core.audio.MidiDriver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.kernel.DirectMapping;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Operates the control client's MIDI ports. The outputs exist only when they are needed, since mod-host has no such
 * ports.
 */
final class JackMidi implements MidiDriver {
    /**
     * How many periods a sent message may take to come back: it leaves in the next cycle, and passes the interface's
     * buffers both ways. {@link #ECHO_TRANSMISSION_NANOS} is added for the slow MIDI line.
     */
    private static final int ECHO_PERIODS = 4;

    private static final long ECHO_TRANSMISSION_NANOS = 10_000_000;

    final MidiHardware hardware;

    private final ControlClient controlClient;
    private final Patchbay patchbay;
    private final ControlThread control;
    private volatile @Nullable JackPort out;
    private final NoteTrackers notes;
    private @Nullable JackPort thru;

    @SuppressWarnings("unused") // the kernel reads its memory
    private volatile DirectMapping.@Nullable Table directMappings;

    private volatile boolean hasMappings;
    private volatile boolean sendsClock;
    private volatile boolean mayEcho;

    JackMidi(
            ControlClient controlClient,
            JackPatchbay jack,
            Patchbay patchbay,
            NoteTrackers notes,
            ControlThread control) {
        this.notes = notes;
        this.controlClient = controlClient;
        this.patchbay = patchbay;
        this.control = control;
        hardware = new MidiHardware(controlClient.client, patchbay);
        hardware.addInput(Patchbay.MIDI_IN);
        jack.onDemand(Patchbay.MIDI_THRU, this::openThru);
        jack.onDemand(Patchbay.MIDI_OUT, () -> {
            openOutput();
            // The review is queued, so that it runs after the connection that the port was opened for.
            control.later(this::checkOutput);
        });
    }

    @Override
    public void receiveClock(boolean on) {
        KernelJack.ph_control_client_receive_clock(controlClient.kernelSide.borrow(), on);
    }

    @Override
    public void sendClock(boolean on) {
        sendsClock = on;
        followUse();
        KernelJack.ph_control_client_send_clock(controlClient.kernelSide.borrow(), on);
    }

    @Override
    public void setHasMappings(boolean any) {
        hasMappings = any;
        try {
            followUse();
        } catch (HostException noRoomForThePort) {
            // Mappings work without the output, and a connection to it tries again and tells the cause.
        }
    }

    @Override
    public void setDirectMappings(DirectMapping.Table table) {
        KernelJack.ph_control_client_set_mappings(controlClient.kernelSide.borrow(), table.borrow());
        directMappings = table;
    }

    private void followUse() {
        if (hasMappings || sendsClock) {
            openOutput();
        } else if (out != null) {
            control.later(this::checkOutput);
        }
    }

    private synchronized void openOutput() {
        if (out == null) {
            out = controlClient.client.register("midi_out", PortType.MIDI, false);
            KernelJack.ph_control_client_set_midi_out(controlClient.kernelSide.borrow(), out.borrow());
        }
    }

    private void openThru() {
        if (thru == null) {
            thru = controlClient.client.register("midi_thru", PortType.MIDI, false);
            Handle held = controlClient.client.own(notes.track(thru, false, false));
            KernelJack.ph_control_client_set_midi_thru(controlClient.kernelSide.borrow(), thru.borrow(), held.borrow());
        }
    }

    /** Releases the notes that have passed the thru port, before the host ends. */
    void releaseThru() {
        if (thru != null && notes.isHolding(thru)) {
            KernelJack.ph_control_client_release_thru(controlClient.kernelSide.borrow(), false);
            controlClient.awaitCycle();
        }
    }

    @Override
    public void panic() {
        KernelJack.ph_control_client_release_thru(controlClient.kernelSide.borrow(), true);
    }

    /**
     * Checks whether the output's peers can echo messages, and unregisters the output if it is unused. Control thread
     * only.
     */
    void checkOutput() {
        assert ControlThread.isCurrent();
        List<String> peers = out == null ? List.of() : patchbay.peers(Patchbay.MIDI_OUT);
        mayEcho = peers.stream().anyMatch(this::canEcho);
        synchronized (this) {
            JackPort unused = peers.isEmpty() && !hasMappings && !sendsClock ? out : null;
            if (unused != null) {
                out = null;
                KernelJack.ph_control_client_set_midi_out(controlClient.kernelSide.borrow(), null);
                unused.close();
            }
        }
    }

    private boolean canEcho(String peer) {
        String client = Patchbay.clientOf(peer);
        return patchbay.ports().stream()
                .anyMatch(port -> port.name().equals(peer)
                        ? port.physical()
                        : Patchbay.clientOf(port.name()).equals(client)
                                && port.type() == PortType.MIDI
                                && !port.input());
    }

    @Override
    public void send(byte[] message) {
        KernelJack.ph_control_client_send_midi(controlClient.kernelSide.borrow(), message, message.length);
    }

    @Override
    public long echoNanos() {
        if (!mayEcho || controlClient.client.isLost()) {
            return 0;
        }
        long periodNanos = 1_000_000_000L
                * JACK.jack_get_buffer_size(controlClient.client.raw())
                / controlClient.client.sampleRate();
        return ECHO_PERIODS * periodNanos + ECHO_TRANSMISSION_NANOS;
    }

    @Override
    public void setAggregated(boolean on) {
        control.run(() -> hardware.setAggregated(on));
    }

    @Override
    public void followHardware(String input, boolean on) {
        control.run(() -> {
            if (on) {
                hardware.addInput(input);
            } else {
                hardware.removeInput(input);
            }
        });
    }
}
