package dev.pedalhost.core.board;

import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiMode;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.rack.BypassMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that makes up a sound, as an immutable value. Each part may name its place in a file, for error messages.
 *
 * @param tempo null to leave the transport as it is
 */
public record Board(
        List<Unit> units,
        List<Link> links,
        List<Midi> midi,
        List<Mode> modes,
        List<Cv> cv,
        @Nullable Tempo tempo,
        List<Stored> snapshots) {

    /** Without its connections and CV mappings. */
    public Board unwired() {
        return new Board(units, List.of(), midi, modes, List.of(), tempo, snapshots);
    }

    /** A plugin. Its settings are applied in order. */
    public record Unit(
            String place, int number, String uri, String displayName, boolean active, List<Setting> settings) {}

    public record Link(String place, String source, String destination) {}

    public record Midi(String place, int instance, String symbol, MidiSource source, float min, float max) {}

    public record Mode(String place, int instance, String symbol, MidiMode mode) {}

    public record Cv(
            String place,
            int instance,
            String symbol,
            String source,
            float min,
            float max,
            CvMappings.Polarity polarity) {}

    /** A board can start the transport, but never stops it: the band plays on. */
    public record Tempo(boolean starts, float beatsPerBar, float beatsPerMinute) {}

    /** One instance's part of a snapshot. */
    public record Stored(String place, String name, int instance, Map<String, Float> values) {}

    /** Something that is done to a plugin before it is heard. */
    public sealed interface Setting {
        String place();

        /** If it is not {@code required}, a control that the plugin lacks is skipped. */
        record Value(String place, String symbol, float value, boolean required) implements Setting {}

        record Bypassing(String place, BypassMode mode) implements Setting {}

        /** What a property's text means depends on its type, which only the plugin knows. */
        record Property(String place, String uri, Function<PropertyInfo, PropertyValue> value) implements Setting {}

        record Configured(String place, String key, String value) implements Setting {}

        record Preset(String place, String uri) implements Setting {}

        /** {@code root} holds a folder for each instance that has state. */
        record State(String place, Path root) implements Setting {}

        record Monitored(String place, String symbol) implements Setting {}
    }
}
