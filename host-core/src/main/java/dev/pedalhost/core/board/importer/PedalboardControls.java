package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.board.setting.BoardWriter;
import dev.pedalhost.core.mapping.midi.MidiSource;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.lv2.PedalboardGraph;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.transport.Transport;
import dev.pedalhost.core.transport.TransportParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a mod-ui pedalboard's control values into its blocks, and keeps its tempo and MIDI mappings. */
final class PedalboardControls {
    /** The ranges that mod-ui gives to the transport's controls. */
    private static final Map<String, PortInfo.Range> TRANSPORT = Map.of(
            ":bpm", new PortInfo.Range(20, 280, 120, true),
            ":bpb", new PortInfo.Range(1, 16, 4, true),
            ":rolling", new PortInfo.Range(0, 1, 0, true));

    /** How far a value may lie outside its range because mod-ui rounded it, as a part of that range. */
    private static final float ROUNDING = 1e-4f;

    private record Mapping(int instance, String symbol, MidiSource source, float min, float max) {}

    private final Consumer<String> notes;
    private final List<Mapping> mappings = new ArrayList<>();
    private Transport.State transport = Transport.State.INITIAL;

    PedalboardControls(List<PedalboardGraph.Value> values, PedalboardBlocks blocks, Consumer<String> notes) {
        this.notes = notes;
        for (PedalboardGraph.Value value : values) {
            ImportedBlock block = blocks.ownerOf(value.port());
            PortInfo.Range range = TRANSPORT.get(value.port());
            if (block != null) {
                readControl(block, value);
            } else if (range != null) {
                readTransport(value, range);
            }
        }
    }

    private void readControl(ImportedBlock block, PedalboardGraph.Value value) {
        String symbol = PedalboardBlocks.symbolOf(value.port());
        if (symbol.equals(Control.BYPASS)) {
            value.bindings().forEach(binding -> map(block.number(), value, binding, 0, 1));
            return;
        }
        PortInfo control = block.control(symbol);
        if (!Float.isNaN(value.value())) {
            block.values().put(symbol, value.value());
            if (block.lacksControl(symbol)) {
                notes.accept("the installed plugin of " + block.name() + " has no control " + symbol
                        + "; its value is skipped at loading");
            } else if (control != null && control.designation() == PortInfo.Designation.NONE) {
                noteIfClamped(value, control.range());
            }
        }
        for (PedalboardGraph.Binding binding : value.bindings()) {
            if (bind(block.number(), value, binding, control == null ? null : control.range())
                    && block.lacksControl(symbol)) {
                notes.accept(block.mismatch(symbol, "MIDI mapping"));
            }
        }
    }

    private void noteIfClamped(PedalboardGraph.Value value, PortInfo.Range range) {
        float clamped = range.clamp(value.value());
        if (Math.abs(clamped - value.value()) > ROUNDING * (range.maximum() - range.minimum())) {
            notes.accept(value.port() + " is " + value.value() + ", which the installed plugin limits to " + clamped);
        }
    }

    private void readTransport(PedalboardGraph.Value value, PortInfo.Range range) {
        if (value.value() >= range.minimum() && value.value() <= range.maximum()) {
            transport = TransportParameter.of(value.port()).with(transport, value.value());
        } else if (!Float.isNaN(value.value())) {
            notes.accept("left out: the value " + value.value() + " of " + value.port() + ", which is out of range");
        }
        value.bindings().forEach(binding -> bind(Rack.TRANSPORT, value, binding, range));
    }

    /**
     * Maps a binding, and returns false if it is left out. As in mod-ui, one without a rising pair of bounds spans the
     * control's range, which is null if it is unknown.
     */
    private boolean bind(
            int instance,
            PedalboardGraph.Value value,
            PedalboardGraph.Binding binding,
            PortInfo.@Nullable Range range) {
        if (binding.max() > binding.min()) {
            return map(instance, value, binding, binding.min(), binding.max());
        }
        if (range == null) {
            notes.accept("left out: the MIDI mapping of " + value.port() + " (channel " + binding.channel()
                    + ", controller " + binding.controller() + "), which spans a range that only its plugin knows;"
                    + " install that and import again");
            return false;
        }
        return map(instance, value, binding, range.minimum(), range.maximum());
    }

    private boolean map(
            int instance, PedalboardGraph.Value value, PedalboardGraph.Binding binding, float min, float max) {
        try {
            MidiSource source = new MidiSource(binding.channel(), false, binding.controller());
            mappings.add(new Mapping(instance, PedalboardBlocks.symbolOf(value.port()), source, min, max));
            return true;
        } catch (HostException e) {
            notes.accept("left out: the MIDI mapping of " + value.port() + ", since " + e.explanation());
            return false;
        }
    }

    Transport.State transport() {
        return transport;
    }

    void writeMappings(BoardWriter out) {
        out.paragraph();
        mappings.forEach(each -> out.mapMidi(each.instance(), each.symbol(), each.source(), each.min(), each.max()));
    }
}
