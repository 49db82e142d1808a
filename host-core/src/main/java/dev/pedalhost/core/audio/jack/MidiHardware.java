package dev.pedalhost.core.audio.jack;

import static dev.pedalhost.core.audio.jack.JackApi.JACK;

import com.sun.jna.Function;
import com.sun.jna.NativeLong;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Connects MIDI hardware to the inputs that listen to all of it. Only the control thread uses it. */
final class MidiHardware {
    private static final String MERGER = "mod-midi-merger";
    private static final String BROADCASTER = "mod-midi-broadcaster";

    /** The option JackLoadName, which says that the name of the module's file follows. JACK has no default for that. */
    private static final int LOAD_NAME = 8;

    private final JackClient client;
    private final Patchbay patchbay;
    private final Set<String> inputs = new LinkedHashSet<>();
    private boolean aggregated;

    MidiHardware(JackClient client, Patchbay patchbay) {
        this.client = client;
        this.patchbay = patchbay;
        aggregated = patchbay.find(Patchbay.MERGED_MIDI, false) != null;
    }

    void addInput(String input) {
        assert ControlThread.isCurrent();
        inputs.add(input);
        sources().forEach(source -> patchbay.connect(source, input));
    }

    void removeInput(String input) {
        inputs.remove(input);
    }

    void added(String source) {
        assert ControlThread.isCurrent();
        if (!aggregated || isLoopback(source)) {
            inputs.forEach(input -> patchbay.connect(source, input));
        }
    }

    /**
     * Switches between receiving MIDI through MOD's merger and straight from the hardware. If the merger's JACK modules
     * are missing, it throws and changes nothing. Others load and unload them too, so JACK is asked what is there.
     */
    void setAggregated(boolean on) {
        if (on) {
            loadModules();
        }
        if (on != aggregated) {
            for (String source : sources()) {
                inputs.forEach(input -> patchbay.disconnect(source, input));
            }
        }
        if (!on) {
            unload(MERGER);
            unload(BROADCASTER);
        }
        if (on || aggregated) {
            aggregated = on;
            List.copyOf(inputs).forEach(this::addInput);
        }
    }

    /** Loads both modules or neither. A merger that runs already, perhaps as a program of its own, is enough. */
    private void loadModules() {
        if (patchbay.find(Patchbay.MERGED_MIDI, false) != null) {
            load(BROADCASTER);
        } else if (!load(MERGER) || !load(BROADCASTER)) {
            unload(MERGER);
            throw new HostException(
                    Reason.JACK_ACTIVATION_FAILED,
                    "JACK's modules " + MERGER + " and " + BROADCASTER + " are not installed");
        }
    }

    private List<String> sources() {
        NativeLong flags = new NativeLong(JackApi.OUTPUT | JackApi.PHYSICAL | JackApi.TERMINAL);
        List<String> sources =
                new ArrayList<>(JackApi.takeNames(JACK.jack_get_ports(client.raw(), null, JackApi.MIDI, flags)));
        if (aggregated) {
            sources.removeIf(source -> !isLoopback(source));
            sources.add(Patchbay.MERGED_MIDI);
        }
        return sources;
    }

    /**
     * Returns whether a source is ALSA's loopback port, which must be connected directly because the merger omits it.
     */
    private boolean isLoopback(String source) {
        Patchbay.Port port = patchbay.find("alsa_pcm:Midi-Through/midi_playback_1", false);
        return source.contains("Midi Through") || (port != null && port.name().equals(source));
    }

    /** Loads a module as a client of the same name, unless that client's input exists. */
    private boolean load(String module) {
        Function load = JackApi.LIBRARY.getFunction("jack_internal_client_load");
        return patchbay.find(module + ":in", false) != null
                || client.request(() ->
                                load.invokeLong(new Object[] {client.borrow(), module, LOAD_NAME, new int[1], module}))
                        != 0;
    }

    private void unload(String module) {
        long handle = handleOf(module);
        if (handle != 0) {
            client.request(() -> JackApi.jack_internal_client_unload(client.borrow(), handle));
        }
    }

    private long handleOf(String module) {
        return client.request(() -> JackApi.jack_internal_client_handle(client.borrow(), module, new int[1]));
    }
}
