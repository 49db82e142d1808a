package dev.pedalhost.core.board;

import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiMessages;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.StateCommands;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A board that has been read but not started, as an immutable value. Each part has its place, such as
 * {@code file:line}, for error messages.
 *
 * @param tempo null to leave the transport as it is; a board can start the transport, but never stops it
 * @param currentSnapshot the snapshot that counts as loaded last, or empty
 * @param unread the lines that could not be read
 * @param texts the text of each line, by its place
 */
public record Board(
        List<PluginEntry> plugins,
        List<ConnectionEntry> connections,
        List<ControlEntry> mappings,
        List<CvEntry> cv,
        Transport.@Nullable State tempo,
        List<SnapshotEntry> snapshots,
        List<PropertyEntry> snapshotProperties,
        Map<String, MidiMessages> snapshotMidi,
        String currentSnapshot,
        List<Problem> unread,
        Map<String, String> texts) {

    String textAt(String place) {
        return texts.getOrDefault(place, "");
    }

    /** A plugin. Its settings are applied in order, before it is heard. */
    public record PluginEntry(
            String place,
            int number,
            String uri,
            String displayName,
            boolean active,
            boolean isolated,
            List<SettingEntry> settings) {}

    /**
     * A setting of one plugin.
     *
     * @param call its command, for this instance alone
     * @param file the folder of its state, or the file that its value would name, or null
     * @param edit is given the instance, and all of the board's instances so far
     */
    public record SettingEntry(
            String place, Call call, @Nullable Path file, BiConsumer<Instance, Collection<Instance>> edit) {
        boolean isState() {
            return call.command() == StateCommands.STATE_LOAD;
        }

        /** Returns the line that saves write. It names a file by its full path, since they may go to another folder. */
        KeptLine keptFor(int instance) {
            return KeptLine.ofSetting(
                    instance,
                    call.has(Args.PROPERTY) && file != null && Files.isRegularFile(file)
                            ? call.command().with(instance, call.get(Args.PROPERTY), file)
                            : call.toString());
        }
    }

    /** A connection, whose ends may be in either order. */
    public record ConnectionEntry(String place, String source, String destination) {}

    /**
     * Something that is tied to a control, such as a MIDI mapping.
     *
     * @param check is given the control's unit, and throws if the edit cannot be made with that
     * @param edit runs when the board starts playing
     */
    public record ControlEntry(
            String place, int instance, String symbol, Consumer<String> check, BiConsumer<BoardParts, Control> edit) {}

    public record CvEntry(
            String place,
            int instance,
            String symbol,
            String source,
            float min,
            float max,
            CvMappings.Polarity polarity) {}

    /**
     * One property in a snapshot.
     *
     * @param value its text in the protocol
     * @param file the full path of the file that the value names, or null; in a board that has just been read, that of the
     *     file that it would name
     */
    public record PropertyEntry(
            String place,
            String name,
            int instance,
            String uri,
            String value,
            @Nullable Path file) {
        /** The folder in which a board keeps the files of its snapshots. */
        public static final String FOLDER = "effect-snapshots";

        public PropertyEntry withFile(@Nullable Path other) {
            return new PropertyEntry(place, name, instance, uri, other == null ? value : other.toString(), other);
        }
    }

    /** One instance's values in a snapshot. */
    public record SnapshotEntry(String place, String name, int instance, Map<String, Float> values) {
        public SnapshotEntry {
            values = ControlValues.of(values);
        }
    }
}
