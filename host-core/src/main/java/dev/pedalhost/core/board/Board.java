package dev.pedalhost.core.board;

import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.transport.Transport;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A board that has been read but not started, as an immutable value. Each part has its place, such as
 * {@code file:line}, for error messages.
 *
 * @param tempo null to leave the transport as it is; a board can start the transport, but never stops it
 */
public record Board(
        List<PluginEntry> plugins,
        List<ConnectionEntry> connections,
        List<ControlEntry> mappings,
        List<CvEntry> cv,
        Transport.@Nullable State tempo,
        List<SnapshotEntry> snapshots) {
    /** A plugin. Its settings are applied in order, before it is heard. */
    public record PluginEntry(
            String place, int number, String uri, String displayName, boolean active, List<SettingEntry> settings) {}

    /** A setting of one plugin. {@code edit} is given the instance, and all of the board's instances so far. */
    public record SettingEntry(String place, BiConsumer<Instance, Collection<Instance>> edit) {}

    /** A connection, whose ends may be in either order. */
    public record ConnectionEntry(String place, String source, String destination) {}

    /** Something that is tied to a control, such as a MIDI mapping. {@code edit} runs when the board starts playing. */
    public record ControlEntry(String place, int instance, String symbol, BiConsumer<BoardParts, Control> edit) {}

    public record CvEntry(
            String place,
            int instance,
            String symbol,
            String source,
            float min,
            float max,
            CvMappings.Polarity polarity) {}

    /** One instance's values in a snapshot. */
    public record SnapshotEntry(String place, String name, int instance, Map<String, Float> values) {}
}
