package dev.pedalhost.core.board.edit;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.DryPairing;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A board's audio cables, as a draft that chain edits change. Each edit looks only at the neighbours of one pedal, so it
 * leaves the rest of a freely cabled board alone.
 *
 * <p>An "end" is the ports that carry one signal: one for mono, and two for stereo.
 */
final class Wiring {
    private static final List<String> USUAL_INPUT = List.of("system:capture_1");
    private static final List<String> USUAL_OUTPUT = List.of("mod-monitor:in_1", "mod-monitor:in_2");

    private final Map<Integer, PluginInfo> pedals;
    private final Set<Connection> cables;

    Wiring(Map<Integer, PluginInfo> pedals, Collection<Connection> cables) {
        this.pedals = new TreeMap<>(pedals);
        this.cables = new LinkedHashSet<>(cables);
    }

    Wiring copy() {
        return new Wiring(pedals, cables);
    }

    List<Connection> cables() {
        return List.copyOf(cables);
    }

    List<String> inputsOf(int pedal) {
        return namesOf(pedal, DryPairing.mainInputs(requireNonNull(pedals.get(pedal))));
    }

    List<String> outputsOf(int pedal) {
        return namesOf(pedal, requireNonNull(pedals.get(pedal)).audioPorts(false));
    }

    private static List<String> namesOf(int pedal, List<PortInfo> ports) {
        return ports.stream()
                .limit(2)
                .map(port -> Engine.portOf(pedal, port.symbol()))
                .toList();
    }

    private List<Connection> into(List<String> inputs) {
        return inputs.stream()
                .flatMap(port ->
                        cables.stream().filter(cable -> cable.destination().equals(port)))
                .toList();
    }

    private List<Connection> from(List<String> outputs) {
        return outputs.stream()
                .flatMap(port -> cables.stream().filter(cable -> cable.source().equals(port)))
                .toList();
    }

    /** Returns the ends that these cables come from. Ports of one client that are summed into one input are separate ends. */
    private List<List<String>> sourcesOf(List<Connection> some) {
        Map<String, List<String>> ends = new LinkedHashMap<>();
        Map<String, Integer> summed = new HashMap<>();
        for (Connection cable : some) {
            String client = Patchbay.clientOf(cable.source());
            int place = summed.merge(client + " " + cable.destination(), 1, Integer::sum);
            boolean isPedal = pedals.containsKey(PortNames.instanceOf(cable.source()));
            ends.computeIfAbsent(client + " " + (isPedal ? 0 : place), key -> new ArrayList<>())
                    .add(cable.source());
        }
        return ends.values().stream().map(end -> widened(end, false)).toList();
    }

    /** Returns the ends that these cables lead to. A side chain is an end of its own. */
    private List<List<String>> destinationsOf(List<Connection> some) {
        Map<String, List<String>> ends = new LinkedHashMap<>();
        for (Connection cable : some) {
            String port = cable.destination();
            ends.computeIfAbsent(isSideChain(port) ? port : Patchbay.clientOf(port), key -> new ArrayList<>())
                    .add(port);
        }
        return ends.values().stream().map(end -> widened(end, true)).toList();
    }

    private boolean isSideChain(String input) {
        int pedal = PortNames.instanceOf(input);
        return pedals.containsKey(pedal) && !inputsOf(pedal).contains(input);
    }

    /** Puts an end in order. If it is the left side of a stereo pedal whose right side is unused, it gets that too. */
    private List<String> widened(List<String> end, boolean input) {
        int pedal = PortNames.instanceOf(end.get(0));
        List<String> main = !pedals.containsKey(pedal) ? List.of() : input ? inputsOf(pedal) : outputsOf(pedal);
        List<String> others = main.stream().filter(port -> !end.contains(port)).toList();
        boolean whole =
                main.containsAll(end) && end.contains(main.get(0)) && (input ? into(others) : from(others)).isEmpty();
        return whole ? main : end.stream().distinct().sorted().toList();
    }

    /** Connects each source to each destination. Mono feeds both sides, and a mono input takes the left side. */
    private void link(List<List<String>> sources, List<List<String>> destinations) {
        for (List<String> source : sources) {
            for (List<String> destination : destinations) {
                for (int i = 0; i < destination.size() && !source.isEmpty(); i++) {
                    Connection cable = new Connection(source.get(i % source.size()), destination.get(i));
                    if (PortNames.concernsHost(cable.source(), cable.destination())) {
                        cables.add(cable);
                    }
                }
            }
        }
    }

    /** Returns the pedals that lie between the same neighbours as this one, including itself. */
    List<Integer> parallelWith(int pedal) {
        List<Set<String>> own = neighboursOf(pedal);
        return own.contains(Set.<String>of())
                ? List.of(pedal)
                : pedals.keySet().stream()
                        .filter(other -> neighboursOf(other).equals(own))
                        .toList();
    }

    private List<Set<String>> neighboursOf(int pedal) {
        return List.of(
                into(inputsOf(pedal)).stream()
                        .map(cable -> Patchbay.clientOf(cable.source()))
                        .collect(Collectors.toSet()),
                from(outputsOf(pedal)).stream()
                        .map(cable -> Patchbay.clientOf(cable.destination()))
                        .collect(Collectors.toSet()));
    }

    /** Takes a pedal out. Its neighbours are joined, unless a parallel pedal still joins them. */
    void unplug(int pedal) {
        List<Connection> in = into(inputsOf(pedal));
        List<Connection> out = from(outputsOf(pedal));
        List<List<String>> sources = sourcesOf(in);
        List<List<String>> destinations = destinationsOf(out);
        boolean alone = parallelWith(pedal).size() == 1;
        in.forEach(cables::remove);
        out.forEach(cables::remove);
        if (alone) {
            link(sources, destinations);
        }
    }

    /** Puts a pedal without cables in front of another, and of those that are parallel with it. */
    void plugBefore(int pedal, int next) {
        if (inputsOf(next).isEmpty()) {
            throw HostException.refused("instance " + next + " has no audio input, so nothing can go in front of it");
        }
        List<List<String>> destinations =
                parallelWith(next).stream().map(this::inputsOf).toList();
        List<Connection> old =
                destinations.stream().flatMap(end -> into(end).stream()).toList();
        plugBetween(pedal, sourcesOf(into(inputsOf(next))), destinations, old);
    }

    /** Puts a pedal without cables in front of the output. A chain that reaches no output gets the usual one. */
    void plugAtEnd(int pedal) {
        List<Connection> last = toOutput();
        if (!last.isEmpty()) {
            plugBetween(pedal, sourcesOf(last), destinationsOf(last), last);
            return;
        }
        List<String> open = steps().stream()
                .flatMap(List::stream)
                .filter(other ->
                        !into(inputsOf(other)).isEmpty() && !outputsOf(other).isEmpty())
                .reduce((earlier, later) -> later)
                .map(this::outputsOf)
                .orElse(USUAL_INPUT);
        plugBetween(pedal, List.of(open), List.of(USUAL_OUTPUT), List.of());
    }

    /** A synth only joins the signal, and a meter only listens to it, so neither takes the place of the old cables. */
    private void plugBetween(
            int pedal, List<List<String>> sources, List<List<String>> destinations, List<Connection> old) {
        if (!inputsOf(pedal).isEmpty() && !outputsOf(pedal).isEmpty()) {
            old.forEach(cables::remove);
        }
        link(sources, List.of(inputsOf(pedal)));
        link(List.of(outputsOf(pedal)), destinations);
    }

    /** Gives a pedal without cables the same neighbours as another. */
    void plugBeside(int pedal, int other) {
        plugBetween(pedal, sourcesOf(into(inputsOf(other))), destinationsOf(from(outputsOf(other))), List.of());
    }

    /** Puts a pedal without cables in the place of another. */
    void replace(int old, int pedal) {
        plugBeside(pedal, old);
        if (inputsOf(pedal).isEmpty() || outputsOf(pedal).isEmpty()) {
            unplug(old);
        } else {
            into(inputsOf(old)).forEach(cables::remove);
            from(outputsOf(old)).forEach(cables::remove);
        }
    }

    /** Feeds the chain from other outside ports. An empty board then passes them to the output. */
    void setInput(List<String> ports) {
        List<Connection> first = fromInput();
        List<List<String>> destinations = !first.isEmpty()
                ? destinationsOf(first)
                : List.of(steps().stream()
                        .flatMap(List::stream)
                        .map(this::inputsOf)
                        .filter(end -> !end.isEmpty())
                        .findFirst()
                        .orElse(USUAL_OUTPUT));
        first.forEach(cables::remove);
        link(List.of(ports), destinations);
    }

    /** Returns the cables that bring the chain's signal in from outside the board. */
    List<Connection> fromInput() {
        return cables.stream()
                .filter(cable -> !PortNames.isOnBoard(cable.source()) && !isSideChain(cable.destination()))
                .toList();
    }

    /** Returns the cables to the sound card, or if there are none those to any port outside the board. */
    List<Connection> toOutput() {
        List<Connection> leaving = cables.stream()
                .filter(cable -> !PortNames.isOnBoard(cable.destination()))
                .sorted(Comparator.comparing(Connection::destination))
                .toList();
        List<Connection> toCard = leaving.stream()
                .filter(cable -> cable.destination().matches("(system:playback|mod-monitor:in)_.*"))
                .toList();
        return toCard.isEmpty() ? leaving : toCard;
    }

    /** Returns all pedals in the order of the signal. Those in one step are equally far from the input. */
    List<List<Integer>> steps() {
        Map<Integer, Integer> depths = new HashMap<>();
        Map<Integer, List<Integer>> byDepth = new TreeMap<>();
        for (int pedal : pedals.keySet()) {
            boolean wired =
                    !into(inputsOf(pedal)).isEmpty() || !from(outputsOf(pedal)).isEmpty();
            int depth = wired ? depthOf(pedal, depths) : pedals.size() + pedal + 1;
            byDepth.computeIfAbsent(depth, key -> new ArrayList<>()).add(pedal);
        }
        return List.copyOf(byDepth.values());
    }

    private int depthOf(int pedal, Map<Integer, Integer> known) {
        if (known.putIfAbsent(pedal, 0) == null) { // A feedback loop ends at this first entry.
            int depth = 0;
            for (Connection cable : into(inputsOf(pedal))) {
                int source = PortNames.instanceOf(cable.source());
                depth = pedals.containsKey(source) ? Math.max(depth, depthOf(source, known) + 1) : depth;
            }
            known.put(pedal, depth);
        }
        return known.getOrDefault(pedal, 0);
    }
}
