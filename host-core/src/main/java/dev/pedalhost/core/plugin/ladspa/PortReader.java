package dev.pedalhost.core.plugin.ladspa;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.plugin.Symbols;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Converts LADSPA's port descriptions and hints to the host's {@link PortInfo}. */
final class PortReader {
    static final String MIDI_IN = "midi_in";

    private static final int LADSPA_PORT_INPUT = 1;
    private static final int LADSPA_PORT_CONTROL = 4;

    private static final int LADSPA_HINT_BOUNDED_BELOW = 1;
    private static final int LADSPA_HINT_BOUNDED_ABOVE = 2;
    private static final int LADSPA_HINT_TOGGLED = 4;
    private static final int LADSPA_HINT_SAMPLE_RATE = 8;
    private static final int LADSPA_HINT_LOGARITHMIC = 0x10;
    private static final int LADSPA_HINT_INTEGER = 0x20;
    private static final int LADSPA_HINT_DEFAULT_MASK = 0x3C0;
    private static final int LADSPA_HINT_DEFAULT_MINIMUM = 0x40;
    private static final int LADSPA_HINT_DEFAULT_LOW = 0x80;
    private static final int LADSPA_HINT_DEFAULT_MIDDLE = 0xC0;
    private static final int LADSPA_HINT_DEFAULT_HIGH = 0x100;
    private static final int LADSPA_HINT_DEFAULT_MAXIMUM = 0x140;
    private static final int LADSPA_HINT_DEFAULT_1 = 0x240;
    private static final int LADSPA_HINT_DEFAULT_100 = 0x280;
    private static final int LADSPA_HINT_DEFAULT_440 = 0x2C0;

    private static final PortInfo.Range NO_RANGE = new PortInfo.Range(0, 1, 0, false);

    private PortReader() {}

    /** Returns the plugin's ports. A synth gets an extra MIDI input, which comes last. */
    static List<PortInfo> read(List<Descriptor.Port> declared, boolean synth, int sampleRate) {
        Set<String> symbols = new HashSet<>(synth ? Set.of(MIDI_IN) : Set.of());
        List<PortInfo> ports = new ArrayList<>();
        for (Descriptor.Port port : declared) {
            String symbol = Symbols.freeSymbol(port.name(), symbols);
            boolean input = (port.kind() & LADSPA_PORT_INPUT) != 0;
            boolean control = (port.kind() & LADSPA_PORT_CONTROL) != 0;
            PortInfo.Range range = control ? rangeOf(port, sampleRate) : NO_RANGE;
            ports.add(new PortInfo(
                    ports.size(),
                    symbol,
                    port.name().isEmpty() ? symbol : port.name(),
                    control ? PortType.CONTROL : PortType.AUDIO,
                    input,
                    range,
                    control ? hintsOf(port, range) : Set.of(),
                    control && !input && symbol.equals("latency")
                            ? PortInfo.Designation.LATENCY
                            : PortInfo.Designation.NONE,
                    "",
                    "",
                    List.of()));
        }
        if (synth) {
            ports.add(new PortInfo(
                    ports.size(),
                    MIDI_IN,
                    "MIDI in",
                    PortType.MIDI,
                    true,
                    NO_RANGE,
                    Set.of(),
                    PortInfo.Designation.NONE,
                    "",
                    "",
                    List.of()));
        }
        return List.copyOf(ports);
    }

    private static boolean has(Descriptor.Port port, int hint) {
        return (port.hints() & hint) != 0;
    }

    private static Set<PortInfo.Hint> hintsOf(Descriptor.Port port, PortInfo.Range range) {
        if (has(port, LADSPA_HINT_TOGGLED)) {
            return Set.of(PortInfo.Hint.TOGGLED);
        }
        if (has(port, LADSPA_HINT_INTEGER)) {
            return Set.of(PortInfo.Hint.INTEGER);
        }
        return has(port, LADSPA_HINT_LOGARITHMIC) && range.minimum() > 0 ? Set.of(PortInfo.Hint.LOGARITHMIC) : Set.of();
    }

    /** Returns a control port's range. A bound that the plugin does not declare is infinite. */
    private static PortInfo.Range rangeOf(Descriptor.Port port, int sampleRate) {
        float scale = has(port, LADSPA_HINT_SAMPLE_RATE) ? sampleRate : 1;
        float initial = initialOf(port, port.lower() * scale, port.upper() * scale);
        if (has(port, LADSPA_HINT_TOGGLED)) {
            return new PortInfo.Range(0, 1, initial > 0 ? 1 : 0, true);
        }
        float low = has(port, LADSPA_HINT_BOUNDED_BELOW) && !Float.isNaN(port.lower())
                ? port.lower() * scale
                : Float.NEGATIVE_INFINITY;
        float high = has(port, LADSPA_HINT_BOUNDED_ABOVE) && !Float.isNaN(port.upper())
                ? port.upper() * scale
                : Float.POSITIVE_INFINITY;
        if (has(port, LADSPA_HINT_INTEGER)) { // Plugins often widen integer bounds a little, to allow for rounding.
            low = (float) Math.ceil(low) + 0f;
            high = (float) Math.floor(high);
            initial = (float) Math.rint(initial);
        }
        PortInfo.Range bounds =
                new PortInfo.Range(Math.min(low, high), Math.max(low, high), 0, Float.isFinite(high - low));
        return new PortInfo.Range(
                bounds.minimum(),
                bounds.maximum(),
                bounds.clamp(Float.isFinite(initial) ? initial : 0),
                bounds.declared());
    }

    private static float initialOf(Descriptor.Port port, float low, float high) {
        return switch (port.hints() & LADSPA_HINT_DEFAULT_MASK) {
            case LADSPA_HINT_DEFAULT_MINIMUM -> low;
            case LADSPA_HINT_DEFAULT_LOW -> between(port, low, high, 0.25);
            case LADSPA_HINT_DEFAULT_MIDDLE -> between(port, low, high, 0.5);
            case LADSPA_HINT_DEFAULT_HIGH -> between(port, low, high, 0.75);
            case LADSPA_HINT_DEFAULT_MAXIMUM -> high;
            case LADSPA_HINT_DEFAULT_1 -> 1;
            case LADSPA_HINT_DEFAULT_100 -> 100;
            case LADSPA_HINT_DEFAULT_440 -> 440;
            default -> 0;
        };
    }

    private static float between(Descriptor.Port port, float low, float high, double fraction) {
        boolean logarithmic = has(port, LADSPA_HINT_LOGARITHMIC) && low > 0 && high > 0;
        return (float)
                (logarithmic ? low * Math.pow(high / (double) low, fraction) : low + fraction * ((double) high - low));
    }
}
