package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortInfo.Designation;
import dev.pedalhost.core.model.PortInfo.Hint;
import dev.pedalhost.core.model.PortInfo.Range;
import dev.pedalhost.core.model.PortInfo.ScalePoint;
import dev.pedalhost.core.model.PortType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the descriptions of one plugin's ports from its RDF data. */
final class PortReader {
    private static final int MAX_EVENT_BUFFER = 1 << 30;
    private static final Range NO_RANGE = new Range(0, 1, 0, false);

    private static final Map<String, Hint> HINTS = Map.of(
            Uris.CORE + "toggled", Hint.TOGGLED,
            Uris.CORE + "integer", Hint.INTEGER,
            Uris.CORE + "enumeration", Hint.ENUMERATION,
            Uris.PORT_PROPS + "logarithmic", Hint.LOGARITHMIC,
            Uris.PORT_PROPS + "trigger", Hint.TRIGGER,
            Uris.PORT_PROPS + "notOnGUI", Hint.HIDDEN,
            Uris.MOD + "rawMIDIClockAccess", Hint.RAW_MIDI_CLOCK);

    private static final Map<String, Designation> DESIGNATIONS = Map.of(
            Uris.CORE + "enabled",
            Designation.ENABLED,
            Uris.CORE + "freeWheeling",
            Designation.FREEWHEELING,
            Uris.CORE + "latency",
            Designation.LATENCY,
            Uris.TIME + "beatsPerMinute",
            Designation.BEATS_PER_MINUTE,
            Uris.TIME + "beatsPerBar",
            Designation.BEATS_PER_BAR,
            Uris.TIME + "speed",
            Designation.SPEED,
            "http://kxstudio.sf.net/ns/lv2ext/props#Reset",
            Designation.RESET);

    /**
     * The symbols of those LV2 units whose symbol differs from their name. The table saves loading LV2's
     * specifications.
     */
    private static final Map<String, String> UNITS = Map.of(
            "db",
            "dB",
            "hz",
            "Hz",
            "khz",
            "kHz",
            "mhz",
            "MHz",
            "pc",
            "%",
            "bpm",
            "BPM",
            "coef",
            "",
            "semitone12TET",
            "semi",
            "midiNote",
            "note",
            "degree",
            "deg");

    final List<PortInfo> ports = new ArrayList<>();
    final Map<Integer, Description.EventPort> eventPorts = new HashMap<>();
    final List<String> obstacles = new ArrayList<>();

    private final World world;
    private final int sampleRate;
    private final Set<Designation> designated = EnumSet.noneOf(Designation.class);

    /** The atom inputs: those that are designated for control, those that support patch messages, and all. */
    private final List<Integer> controlInputs = new ArrayList<>();

    private final List<Integer> patchInputs = new ArrayList<>();
    private final List<Integer> atomInputs = new ArrayList<>();

    PortReader(World world, int sampleRate) {
        this.world = world;
        this.sampleRate = sampleRate;
    }

    void read(int index, Pointer port) {
        String symbol = world.first(port, Uris.CORE + "symbol");
        List<String> classes = world.texts(port, Uris.RDF + "type");
        List<String> properties = world.texts(port, Uris.CORE + "portProperty");
        String designation = world.first(port, Uris.CORE + "designation");
        boolean input = classes.contains(Uris.CORE + "InputPort");
        PortType type = input || classes.contains(Uris.CORE + "OutputPort") ? typeOf(classes) : PortType.UNUSED;
        if (type == PortType.UNUSED && !properties.contains(Uris.CORE + "connectionOptional")) {
            obstacles.add("its port '" + symbol + "' is of a type that this host lacks: " + String.join(" ", classes));
        }
        if (type == PortType.MIDI) {
            readEventPort(index, port, input, !classes.contains(Uris.ATOM + "AtomPort"), designation);
        }
        Set<Hint> hints = EnumSet.noneOf(Hint.class);
        for (String property : properties) {
            if (HINTS.containsKey(property)) {
                hints.add(HINTS.get(property));
            }
        }
        if (type == PortType.AUDIO) {
            hints.addAll(audioHints(port, properties, designation));
        } else if (classes.contains(Uris.ATOM + "AtomPort")
                && !world.texts(port, Uris.ATOM + "supports").contains(Uris.EXT + "midi#MidiEvent")) {
            hints.add(Hint.NO_MIDI);
        }

        boolean control = type == PortType.CONTROL;
        Designation meaning = control ? designate(designation, properties, input) : Designation.NONE;
        Range range = control || type == PortType.CV
                ? Quirks.rangeOf(symbol, portRange(port, classes, properties, meaning))
                : NO_RANGE;
        String name = world.first(port, Uris.CORE + "name");
        ports.add(new PortInfo(
                index,
                symbol,
                name.isEmpty() ? symbol : name,
                type,
                input,
                range,
                Collections.unmodifiableSet(hints),
                meaning,
                control ? firstOf(world.each(port, Uris.UNITS + "unit", this::unit)) : "",
                firstOf(world.each(port, Uris.EXT + "port-groups#group", this::group)),
                control ? scalePoints(port) : List.of()));
    }

    /**
     * Returns the type of a port with these classes. A morphing port has two classes, and keeps the one that is tested
     * first here.
     */
    private static PortType typeOf(List<String> classes) {
        if (classes.contains(Uris.CORE + "AudioPort")) {
            return PortType.AUDIO;
        }
        if (classes.contains(Uris.CORE + "ControlPort")) {
            return PortType.CONTROL;
        }
        if (classes.contains(Uris.CORE + "CVPort") || classes.contains(Uris.MOD + "CVPort")) {
            return PortType.CV;
        }
        boolean events = classes.contains(Uris.ATOM + "AtomPort") || classes.contains(Uris.EXT + "event#EventPort");
        return events ? PortType.MIDI : PortType.UNUSED;
    }

    private Set<Hint> audioHints(Pointer port, List<String> properties, String designation) {
        String groups = Uris.EXT + "port-groups#";
        Set<Hint> hints = EnumSet.noneOf(Hint.class);
        if (properties.contains(Uris.CORE + "isSideChain")
                || world.each(
                                port,
                                groups + "group",
                                group -> !world.texts(group, groups + "sideChainOf")
                                        .isEmpty())
                        .contains(true)) {
            hints.add(Hint.SIDE_CHAIN);
        }
        if (designation.equals(groups + "left")) {
            hints.add(Hint.LEFT);
        } else if (designation.equals(groups + "right")) {
            hints.add(Hint.RIGHT);
        }
        return hints;
    }

    private void readEventPort(int index, Pointer port, boolean input, boolean old, String designation) {
        boolean atomInput = input && !old;
        List<String> supported = atomInput ? world.texts(port, Uris.ATOM + "supports") : List.of();
        if (atomInput) {
            atomInputs.add(index);
            if (designation.equals(Uris.CORE + "control")) {
                controlInputs.add(index);
            }
            if (supported.stream().anyMatch(type -> type.startsWith(Uris.PATCH))) {
                patchInputs.add(index);
            }
        }
        int size = Math.min((int) world.number(port, Uris.EXT + "resize-port#minimumSize"), MAX_EVENT_BUFFER);
        eventPorts.put(index, new Description.EventPort(old, supported.contains(Uris.TIME + "Position"), false, size));
    }

    /**
     * Chooses the port for patch messages, once all ports are read. Some plugins, such as x42's midimap, have properties
     * but designate no port for them.
     */
    void choosePatchPort(boolean hasProperties) {
        Stream.of(controlInputs, patchInputs, hasProperties ? atomInputs : List.<Integer>of())
                .flatMap(List::stream)
                .findFirst()
                .ifPresent(index -> eventPorts.computeIfPresent(
                        index,
                        (same, port) ->
                                new Description.EventPort(false, port.takesPosition(), true, port.minimumBytes())));
    }

    private Designation designate(String uri, List<String> properties, boolean input) {
        Designation meaning = properties.contains(Uris.CORE + "reportsLatency")
                ? Designation.LATENCY
                : DESIGNATIONS.getOrDefault(uri, Designation.NONE);
        return input != (meaning == Designation.LATENCY) && designated.add(meaning) ? meaning : Designation.NONE;
    }

    private Range portRange(Pointer port, List<String> classes, List<String> properties, Designation meaning) {
        Range range = range(world, port, properties.contains(Uris.CORE + "sampleRate") ? sampleRate : 1);
        float initial = range.initial();
        if (meaning == Designation.ENABLED) {
            initial = 1;
        } else if (meaning == Designation.FREEWHEELING || meaning == Designation.RESET) {
            initial = 0;
        } else if (properties.contains(Uris.MOD + "preferMomentaryOffByDefault")) {
            initial = range.maximum();
        } else if (properties.contains(Uris.MOD + "preferMomentaryOnByDefault")) {
            initial = range.minimum();
        }
        return new Range(
                range.minimum(), range.maximum(), initial, range.declared() || classes.contains(Uris.MOD + "CVPort"));
    }

    /** Reads the range of a port or property, and multiplies its bounds by {@code scale}. */
    static Range range(World world, Pointer subject, int scale) {
        float low = world.number(subject, Uris.MOD + "minimum", Uris.CORE + "minimum");
        float high = world.number(subject, Uris.MOD + "maximum", Uris.CORE + "maximum");
        float initial = world.number(subject, Uris.MOD + "default", Uris.CORE + "default");
        boolean declared = !Float.isNaN(low) && !Float.isNaN(high);
        low = Float.isNaN(low) ? 0 : low;
        high = Float.isNaN(high) ? 1 : high;
        high = low < high ? high : low + 0.1f;
        // Plugins disagree on whether the default is scaled too. A default within the unscaled bounds is taken to need
        // scaling.
        if (Float.isNaN(initial) || (initial >= low && initial <= high)) {
            initial = (Float.isNaN(initial) ? low : initial) * scale;
        }
        return new Range(low * scale, high * scale, initial, declared);
    }

    private String unit(Pointer unit) {
        String uri = World.text(unit);
        if (!uri.startsWith(Uris.UNITS)) {
            return world.first(unit, Uris.UNITS + "symbol", Uris.RDFS + "label");
        }
        String name = uri.substring(Uris.UNITS.length());
        return UNITS.getOrDefault(name, name);
    }

    private String group(Pointer group) {
        return world.first(group, Uris.CORE + "name", Uris.RDFS + "label", Uris.CORE + "symbol");
    }

    private List<ScalePoint> scalePoints(Pointer port) {
        List<ScalePoint> points = new ArrayList<>(world.each(
                port,
                Uris.CORE + "scalePoint",
                point -> new ScalePoint(
                        world.number(point, Uris.RDF + "value"), world.first(point, Uris.RDFS + "label"))));
        points.removeIf(point -> Float.isNaN(point.value()));
        points.sort((a, b) -> Float.compare(a.value(), b.value()));
        return List.copyOf(points);
    }

    private static String firstOf(List<String> texts) {
        return texts.isEmpty() ? "" : texts.get(0);
    }
}
