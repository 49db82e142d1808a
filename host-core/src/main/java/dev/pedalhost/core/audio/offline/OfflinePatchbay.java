package dev.pedalhost.core.audio.offline;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.graph.Graph;
import dev.pedalhost.core.audio.graph.Pin;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ports of a render: the plugins', and stand-ins for the sound card's and the host's own. Control thread. */
final class OfflinePatchbay implements Patchbay {
    static final String MIDI_FILE = "system:midi_capture_1";

    private static final String CAPTURE = "system:capture_";
    private static final String PLAYBACK = "system:playback_";
    private static final int MAX_CHANNELS = 64;
    private static final Pattern OUTPUT_CHANNEL = Pattern.compile("(?:system:playback_|mod-monitor:in_)([1-9]\\d?)");

    /** Without a pin, it accepts connections and does nothing with them. */
    private record Socket(Port port, @Nullable Pin pin, BooleanSupplier active, Set<String> peers) {}

    final List<Handle> inputs = new ArrayList<>();
    final List<Handle> outputs = new ArrayList<>();
    final Handle midi = Handle.midiBuffer();

    private final Graph graph;
    private final Map<String, Socket> sockets = new LinkedHashMap<>();

    OfflinePatchbay(Graph graph, int inputChannels) {
        this.graph = graph;
        for (int channel = 1; channel <= inputChannels; channel++) {
            inputs.add(Handle.sampleBuffer());
            add(CAPTURE + channel, PortType.AUDIO, graph.addInlet(inputs.get(channel - 1), false), () -> true);
        }
        add(MIDI_FILE, PortType.MIDI, graph.addInlet(midi, true), () -> true);
    }

    void add(String name, PortType type, Pin pin, BooleanSupplier active) {
        sockets.put(
                name,
                new Socket(
                        new Port(name, type, !pin.isSource(), name.startsWith("system:")),
                        pin,
                        active,
                        new LinkedHashSet<>()));
    }

    void isolate(String name) {
        for (String peer : peers(name)) {
            boolean input = requireNonNull(sockets.get(name)).port().input();
            disconnect(input ? peer : name, input ? name : peer);
        }
    }

    void remove(String name) {
        isolate(name);
        sockets.remove(name);
    }

    /** The highest output channel that anything is connected to. */
    int outputChannels() {
        return IntStream.rangeClosed(1, outputs.size())
                .filter(channel -> !peers(PLAYBACK + channel).isEmpty())
                .max()
                .orElse(0);
    }

    @Override
    public List<Port> ports() {
        return sockets.values().stream().map(Socket::port).toList();
    }

    @Override
    public @Nullable Port find(String name, boolean toUse) {
        Matcher output = OUTPUT_CHANNEL.matcher(name);
        if (output.matches() && Integer.parseInt(output.group(1)) <= MAX_CHANNELS) {
            while (outputs.size() < Integer.parseInt(output.group(1))) {
                outputs.add(Handle.sampleBuffer());
                add(
                        PLAYBACK + outputs.size(),
                        PortType.AUDIO,
                        graph.addOutlet(outputs.get(outputs.size() - 1), false),
                        () -> true);
            }
            return requireNonNull(sockets.get(PLAYBACK + output.group(1))).port();
        }
        if (name.matches("mod-host:(midi_in|midi_out|monitor_\\d+)|mod-monitor:out_\\d+|system:midi_playback_\\d+")) {
            Port port = new Port(
                    name, name.contains("midi") ? PortType.MIDI : PortType.AUDIO, !name.contains("out"), false);
            sockets.putIfAbsent(name, new Socket(port, null, () -> true, new LinkedHashSet<>()));
        }
        Socket socket =
                sockets.get(name.startsWith("system:midi_capture_") || name.equals(MIDI_THRU) ? MIDI_FILE : name);
        return socket == null ? null : socket.port();
    }

    @Override
    public List<String> peers(String port) {
        Socket socket = sockets.get(port);
        return socket == null ? List.of() : List.copyOf(socket.peers());
    }

    @Override
    public boolean connect(String source, String destination) {
        Socket from = sockets.get(source);
        Socket to = sockets.get(destination);
        if (from == null
                || to == null
                || from.port().input()
                || !to.port().input()
                || (from.port().type() == PortType.MIDI) != (to.port().type() == PortType.MIDI)
                || !from.active().getAsBoolean()
                || !to.active().getAsBoolean()) {
            return false;
        }
        from.peers().add(destination);
        to.peers().add(source);
        if (from.pin() != null && to.pin() != null) {
            graph.connect(from.pin(), to.pin());
        }
        return true;
    }

    @Override
    public boolean disconnect(String source, String destination) {
        Socket from = sockets.get(source);
        Socket to = sockets.get(destination);
        if (from == null || to == null || !from.peers().remove(destination)) {
            return false;
        }
        to.peers().remove(source);
        if (from.pin() != null && to.pin() != null) {
            graph.disconnect(from.pin(), to.pin());
        }
        return true;
    }

    @Override
    public PortInfo.@Nullable Range publishedRange(String port) {
        return null;
    }

    void close() {
        inputs.forEach(Handle::close);
        outputs.forEach(Handle::close);
        midi.close();
    }
}
