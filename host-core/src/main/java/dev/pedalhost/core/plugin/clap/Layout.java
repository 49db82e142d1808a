package dev.pedalhost.core.plugin.clap;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.plugin.Symbols;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A CLAP plugin's parameters and ports. It passes from the scanning process as JSON.
 *
 * @param dialects the kinds of event that its first note input takes, or 0 if it has none
 */
record Layout(
        ClapLibrary.Entry entry,
        List<Parameter> parameters,
        List<Bus> inputs,
        List<Bus> outputs,
        int dialects,
        boolean sendsNotes,
        boolean hasWindow) {

    // The flags in clap_param_info.
    private static final int STEPPED = 1;
    private static final int HIDDEN = 4;
    private static final int READ_ONLY = 8;

    /** {@code labels} are the plugin's texts for the steps of a parameter that has few. */
    record Parameter(
            int id,
            int flags,
            String name,
            String module,
            float minimum,
            float maximum,
            float initial,
            String unit,
            List<String> labels) {
        boolean isStepped() {
            return (flags & STEPPED) != 0;
        }

        private Set<PortInfo.Hint> hints() {
            Set<PortInfo.Hint> hints = EnumSet.noneOf(PortInfo.Hint.class);
            if (isStepped()) {
                hints.add(
                        minimum == 0 && maximum == 1 && labels.isEmpty()
                                ? PortInfo.Hint.TOGGLED
                                : PortInfo.Hint.INTEGER);
            }
            if (!labels.isEmpty()) {
                hints.add(PortInfo.Hint.ENUMERATION);
            }
            if ((flags & HIDDEN) != 0) {
                hints.add(PortInfo.Hint.HIDDEN);
            }
            return Collections.unmodifiableSet(hints);
        }
    }

    record Bus(boolean main, int channels) {}

    /** Returns its ports. Each parameter has the port at its own place, and the latency's port follows those. */
    List<PortInfo> ports() {
        List<PortInfo> others = new ArrayList<>();
        int first = parameters.size();
        others.add(new PortInfo(
                first,
                "latency",
                "Latency",
                PortType.CONTROL,
                false,
                new PortInfo.Range(0, 1, 0, false),
                Set.of(),
                PortInfo.Designation.LATENCY,
                "",
                "",
                List.of()));
        addChannels(inputs, true, others);
        addChannels(outputs, false, others);
        if (dialects != 0) {
            others.add(PortInfo.ofStream(first + others.size(), "midi_in", PortType.MIDI, true));
        }
        if (sendsNotes) {
            others.add(PortInfo.ofStream(first + others.size(), "midi_out", PortType.MIDI, false));
        }
        Set<String> taken = others.stream().map(PortInfo::symbol).collect(Collectors.toCollection(HashSet::new));
        List<PortInfo> ports = new ArrayList<>();
        parameters.forEach(
                parameter -> ports.add(portOf(parameter, ports.size(), Symbols.freeSymbol(parameter.name, taken))));
        ports.addAll(others);
        return List.copyOf(ports);
    }

    private void addChannels(List<Bus> buses, boolean input, List<PortInfo> ports) {
        int number = 0;
        for (Bus bus : buses) {
            for (int channel = 0; channel < bus.channels; channel++) {
                String symbol = (input ? "in_" : "out_") + ++number;
                Set<PortInfo.Hint> hints = input && !bus.main ? Set.of(PortInfo.Hint.SIDE_CHAIN) : Set.of();
                ports.add(new PortInfo(
                        parameters.size() + ports.size(),
                        symbol,
                        symbol,
                        PortType.AUDIO,
                        input,
                        new PortInfo.Range(0, 1, 0, false),
                        hints,
                        PortInfo.Designation.NONE,
                        "",
                        "",
                        List.of()));
            }
        }
    }

    private static PortInfo portOf(Parameter parameter, int index, String symbol) {
        return new PortInfo(
                index,
                symbol,
                parameter.name.isEmpty() ? symbol : parameter.name,
                PortType.CONTROL,
                (parameter.flags & READ_ONLY) == 0,
                new PortInfo.Range(parameter.minimum, parameter.maximum, parameter.initial, true),
                parameter.hints(),
                PortInfo.Designation.NONE,
                parameter.unit,
                parameter.module,
                IntStream.range(0, parameter.labels.size())
                        .mapToObj(step -> new PortInfo.ScalePoint(parameter.minimum + step, parameter.labels.get(step)))
                        .toList());
    }

    /** Returns each parameter's id by its symbol. */
    Map<String, Integer> ids() {
        List<PortInfo> ports = ports();
        Map<String, Integer> ids = new LinkedHashMap<>();
        for (int i = 0; i < parameters.size(); i++) {
            ids.put(ports.get(i).symbol(), parameters.get(i).id);
        }
        return ids;
    }
}
