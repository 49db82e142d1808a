package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.MidiDeviceName;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.plugin.lv2.PedalboardGraph;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Translates the ports and cables of a mod-ui pedalboard into a board's. */
final class PedalboardPorts {
    private static final String ALL_MIDI_IN = "midi_merger_out";
    private static final String ALL_MIDI_OUT = "midi_broadcaster_in";
    private static final String LOOPBACK = "midi_loopback";

    /** Gives the ports that match a pattern another name. */
    private record Renaming(String pattern, String replacement) {}

    /** The ports that this host or the sound card has. */
    private static final List<Renaming> OWN = List.of(
            new Renaming("playback_([12])", "mod-monitor:in_$1"),
            new Renaming("(capture|playback)_\\d+", "system:$0"),
            new Renaming(ALL_MIDI_IN, Patchbay.MIDI_THRU),
            new Renaming(LOOPBACK, Patchbay.MIDI_IN));

    /** The ports that other programs provide on a MOD device. */
    private static final List<Renaming> FOREIGN = List.of(
            new Renaming("serial_midi_(in|out)", "ttymidi:MIDI_$1"),
            new Renaming("(audio|midi)_(from|to)_external_.+", "mod-external:$0"),
            new Renaming("USB_Audio_Capture_.+", "mod-usbgadget_c:$0"),
            new Renaming("USB_Audio_Playback_.+", "mod-usbgadget_p:$0"),
            new Renaming("nooice_capture_(.+)", "nooice$1:$0"),
            new Renaming("fake_capture_.+", "fake-input:$0"),
            new Renaming("cv_(capture_.+|exp_pedal)", "mod-spi2jack:$1"),
            new Renaming("cv_(playback_.+)", "mod-jack2spi:$1"));

    /** A port's name in the board, and what is to be said if the board uses it. The note may be empty. */
    private record Translation(String name, String note) {}

    private final Map<String, String> midiTitles;
    private final PedalboardBlocks blocks;
    private final Consumer<String> notes;

    /** {@code midiTitles} has the device's name for each of the pedalboard's own MIDI ports. */
    PedalboardPorts(Map<String, String> midiTitles, PedalboardBlocks blocks, Consumer<String> notes) {
        this.midiTitles = midiTitles;
        this.blocks = blocks;
        this.notes = notes;
    }

    List<Connection> connectionsOf(List<PedalboardGraph.Arc> arcs) {
        Set<Connection> connections =
                new TreeSet<>(Comparator.comparing(Connection::source).thenComparing(Connection::destination));
        for (PedalboardGraph.Arc arc : arcs.stream()
                .sorted(Comparator.comparing(PedalboardGraph.Arc::tail).thenComparing(PedalboardGraph.Arc::head))
                .toList()) {
            Translation from = translate(arc.tail(), true);
            Translation to = translate(arc.head(), false);
            String cable = "left out: the cable from " + arc.tail() + " to " + arc.head();
            if (from == null || to == null) {
                notes.accept(cable + ", whose plugin is not in the pedalboard");
            } else if (!PortNames.concernsHost(from.name(), to.name())) {
                notes.accept(cable + ", which passes no plugin");
            } else if (arc.tail().equals(ALL_MIDI_IN) && arc.head().equals(LOOPBACK)) {
                notes.accept(cable + ", since the MIDI mappings hear all hardware anyway");
            } else {
                connections.add(new Connection(use(from), use(to)));
            }
        }
        if (connections.stream().anyMatch(each -> each.source().equals(Patchbay.MIDI_THRU))
                && connections.stream().anyMatch(each -> each.destination().equals(Patchbay.MIDI_IN))) {
            notes.accept("unlike in mod-ui, what goes into the MIDI loopback also comes out of " + Patchbay.MIDI_THRU
                    + "; check that the cables form no loop");
        }
        return List.copyOf(connections);
    }

    /** Returns the board's name for an output that it is to use, or null if its block is not in the pedalboard. */
    @Nullable
    String source(String port) {
        Translation source = translate(port, true);
        return source == null ? null : use(source);
    }

    private String use(Translation port) {
        if (!port.note().isEmpty()) {
            notes.accept(port.note());
        }
        return port.name();
    }

    private @Nullable Translation translate(String port, boolean isSource) {
        ImportedBlock block = blocks.ownerOf(port);
        if (block != null) {
            String symbol = PedalboardBlocks.symbolOf(port);
            return new Translation(
                    Engine.portOf(block.number(), symbol),
                    block.lacksStream(symbol) ? block.mismatch(symbol, "cable") : "");
        }
        String own = rename(port, OWN);
        if (own != null) {
            return new Translation(own, "");
        }
        if (port.equals(ALL_MIDI_OUT)) {
            String first = "system:midi_playback_1";
            return new Translation(first, "MOD's " + port + " stands for all MIDI hardware; it becomes only " + first);
        }
        String foreign = rename(port, FOREIGN);
        String device = MidiDeviceName.tidy(midiTitles.getOrDefault(port, ""));
        if (foreign == null && !device.isEmpty()) {
            String name = MidiDeviceName.portOf(device, isSource);
            return new Translation(
                    name, port + " becomes " + name + ", which is connected whenever that device is there");
        }
        if (foreign == null && (port.isEmpty() || port.contains("/"))) {
            return null;
        }
        String name = foreign == null ? "system:" + port : foreign;
        return new Translation(name, port + " becomes " + name + ", which is connected whenever JACK has such a port");
    }

    private static @Nullable String rename(String port, List<Renaming> renamings) {
        return renamings.stream()
                .filter(each -> port.matches(each.pattern()))
                .findFirst()
                .map(each -> port.replaceFirst(each.pattern(), each.replacement()))
                .orElse(null);
    }
}
