package dev.pedalhost.core.audio.offline;

import dev.pedalhost.core.audio.MidiDeviceName;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.graph.engine.GraphPatchbay;
import dev.pedalhost.core.audio.graph.engine.GraphPort;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PortType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ports of a render: the plugins', and stand-ins for the sound card's and the host's own. Control thread only. */
final class OfflinePatchbay extends GraphPatchbay {
    static final String MIDI_FILE = "system:midi_capture_1";

    private static final String CAPTURE = "system:capture_";
    private static final String PLAYBACK = "system:playback_";
    private static final int MAX_CHANNELS = 64;
    private static final Pattern OUTPUT_CHANNEL = Pattern.compile("(?:system:playback_|mod-monitor:in_)([1-9]\\d?)");

    /** The ports that a board may connect to, but that lead nowhere in a render. */
    private static final Pattern UNUSED =
            Pattern.compile("mod-host:(midi_in|midi_out|monitor_\\d+)|mod-monitor:out_\\d+|system:midi_playback_\\d+");

    final List<Handle> inputs = new ArrayList<>();
    final List<Handle> outputs = new ArrayList<>();
    final Handle midi = Handle.midiBuffer();

    OfflinePatchbay(Graph graph, int inputChannels) {
        super(graph);
        for (int channel = 1; channel <= inputChannels; channel++) {
            inputs.add(Handle.sampleBuffer());
            addCardPort(CAPTURE + channel, PortType.AUDIO, graph.addInlet(inputs.get(channel - 1), false));
        }
        addCardPort(MIDI_FILE, PortType.MIDI, graph.addInlet(midi, true));
    }

    private void addCardPort(String name, PortType type, Pin terminal) {
        add(GraphPort.standIn(new Port(name, type, !terminal.isSource(), true), terminal));
    }

    /** Does nothing: no cycle runs during an edit, and the driver makes the plan just before the next one. */
    @Override
    protected void commit() {}

    @Override
    protected boolean isLive() {
        return false;
    }

    /** Returns the number of the highest output channel that anything is connected to. */
    int outputChannels() {
        return IntStream.rangeClosed(1, outputs.size())
                .filter(channel -> !peers(PLAYBACK + channel).isEmpty())
                .max()
                .orElse(0);
    }

    /** Finds a port. The stand-ins for outputs are made when they are first named. */
    @Override
    public @Nullable Port find(String name, boolean toUse) {
        Matcher output = OUTPUT_CHANNEL.matcher(name);
        if (output.matches() && Integer.parseInt(output.group(1)) <= MAX_CHANNELS) {
            while (outputs.size() < Integer.parseInt(output.group(1))) {
                Handle buffer = Handle.sampleBuffer();
                outputs.add(buffer);
                addCardPort(PLAYBACK + outputs.size(), PortType.AUDIO, graph().addOutlet(buffer, false));
            }
            return super.find(PLAYBACK + output.group(1), toUse);
        }
        if (name.startsWith(MidiDeviceName.PLAYBACK) && portNamed(name) == null) {
            add(GraphPort.standIn(new Port(name, PortType.MIDI, true, false), null));
        } else if (UNUSED.matcher(name).matches() && portNamed(name) == null) {
            PortType type = name.contains("midi") ? PortType.MIDI : PortType.AUDIO;
            add(GraphPort.standIn(new Port(name, type, !name.contains("out"), false), null));
        }
        boolean isMidiSource = name.startsWith("system:midi_capture_")
                || name.startsWith(MidiDeviceName.CAPTURE)
                || name.equals(MIDI_THRU);
        return super.find(isMidiSource ? MIDI_FILE : name, toUse);
    }

    /** Connects the MIDI file to every free MIDI input, unless the board says where it goes. */
    void connectMidiFile() {
        if (peers(MIDI_FILE).stream().allMatch(MIDI_IN::equals)) {
            for (Port port : ports()) {
                if (port.type() == PortType.MIDI
                        && port.input()
                        && peers(port.name()).isEmpty()) {
                    connect(MIDI_FILE, port.name());
                }
            }
        }
    }

    void close() {
        inputs.forEach(Handle::close);
        outputs.forEach(Handle::close);
        midi.close();
    }
}
