package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.model.DryPairing;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.rack.IdleOutput;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lets the plugins of a prepared board settle, in signal order. Each gets the DC offsets of those before it as its input,
 * since such a step would otherwise make a thump when the board starts. Control thread only.
 */
final class BoardSettling {
    private final PreparedBoard board;
    private final Set<Integer> visited = new HashSet<>();
    private final List<Instance> order = new ArrayList<>();

    /** The DC offset of each output so far, by port name. */
    private final Map<String, Float> levels = new HashMap<>();

    private final Map<String, List<String>> sources = new HashMap<>();

    BoardSettling(PreparedBoard board) {
        this.board = board;
        board.checked.connections.forEach(each -> sources.computeIfAbsent(each.destination(), port -> new ArrayList<>())
                .add(each.source()));
        board.instances.values().forEach(this::visit);
    }

    private void visit(Instance instance) {
        if (board.isActive(instance) && visited.add(instance.number())) {
            for (PortInfo input : instance.info().audioPorts(true)) {
                sourcesOf(instance, input)
                        .map(source -> board.instances.get(PortNames.instanceOf(source)))
                        .filter(Objects::nonNull)
                        .forEach(this::visit);
            }
            order.add(instance);
        }
    }

    private Stream<String> sourcesOf(Instance instance, PortInfo input) {
        return sources.getOrDefault(Engine.portOf(instance.number(), input.symbol()), List.of()).stream();
    }

    /** Returns the active instances, each after those that feed it. */
    List<Instance> order() {
        return order;
    }

    void settle(Instance instance) {
        List<PortInfo> inputs = instance.info().audioPorts(true);
        float[] inputLevels = new float[inputs.size()];
        for (int i = 0; i < inputLevels.length; i++) {
            inputLevels[i] = (float) sourcesOf(instance, inputs.get(i))
                    .mapToDouble(source -> levels.getOrDefault(source, 0f))
                    .sum();
        }
        IdleOutput output = instance.settle(inputLevels);
        List<PortInfo> outputs = instance.info().audioPorts(false);
        int[] dry = DryPairing.of(instance.info());
        boolean bypassed = instance.controls().isBypassed() && inputLevels.length > 0;
        for (int i = 0; i < outputs.size(); i++) {
            levels.put(
                    Engine.portOf(instance.number(), outputs.get(i).symbol()),
                    bypassed ? inputLevels[dry[i]] : output.levels().get(i));
        }
        if (!bypassed && !output.silent()) {
            board.standby.fadeOutputIn();
        }
    }
}
