package dev.pedalhost.core.audio.graph;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the graph engine, across random edits, with a plain evaluation of the same graph. */
class RandomGraphTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final int EDITS = 80;
    private static final int EDITS_PER_CHECK = 8;
    private static final int SLOTS = 9;
    private static final List<String> KINDS = List.of("gain", "gain", "pair", "delay", "burn");

    private record Link(String source, String sink) {}

    private record Unit(String kind, float setting) {
        List<String> inputs() {
            return kind.equals("pair") ? List.of("a", "b") : List.of("in");
        }

        List<String> outputs() {
            return kind.equals("pair") ? List.of("sum", "difference") : List.of("out");
        }

        int latency() {
            return kind.equals("delay") ? (int) setting : 0;
        }
    }

    private final TestHost test = new TestHost(EngineKind.GRAPH);
    private final Map<Integer, Unit> units = new TreeMap<>();
    private final Set<Link> links = new LinkedHashSet<>();
    private final List<float[]> noise = List.of(Probe.noise(1), Probe.noise(2));

    @AfterEach
    void close() {
        test.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void soundsLikeTheReference(long seed) {
        Random random = new Random(seed);
        JACK.probe().play(1, noise.get(0));
        JACK.probe().play(2, noise.get(1));
        boolean heardAnything = false;
        for (int edit = 1; edit <= EDITS; edit++) {
            edit(random);
            if (edit % EDITS_PER_CHECK == 0) {
                // Retry, because it takes a moment for delay lines to fill and for latencies to be reported.
                eventually(this::compare);
                heardAnything |= JACK.probe().level() != 0;
            }
        }
        assertThat(heardAnything).isTrue();
    }

    private void compare() {
        Probe.Recording recording = JACK.probe().record(300);
        for (int i = 0; i < 300; i += 7) {
            assertThat(recording.first()[i])
                    .as("%s %s", units, links)
                    .isCloseTo(heardAt("meter:in_1", recording.start() + i), within(1e-4f));
            assertThat(recording.second()[i])
                    .as("%s %s", units, links)
                    .isCloseTo(heardAt("meter:in_2", recording.start() + i), within(1e-4f));
        }
    }

    private void edit(Random random) {
        int slot = random.nextInt(SLOTS);
        int dice = random.nextInt(20);
        if (!units.containsKey(slot)) {
            add(slot, KINDS.get(random.nextInt(KINDS.size())), random);
            connect(
                    pick(sources(), random),
                    Engine.portOf(slot, units.get(slot).inputs().get(0)));
        } else if (dice == 0) {
            test.host.rack().remove(slot);
            units.remove(slot);
            links.removeIf(link -> slotOf(link.source()) == slot || slotOf(link.sink()) == slot);
        } else if (dice < 4 && !links.isEmpty()) {
            Link link = pick(List.copyOf(links), random);
            test.host.connections().disconnect(link.source(), link.sink());
            links.remove(link);
        } else if (dice < 9) {
            connect(
                    Engine.portOf(slot, pick(units.get(slot).outputs(), random)),
                    "meter:in_" + (1 + random.nextInt(2)));
        } else {
            connect(
                    pick(sources(), random),
                    Engine.portOf(slot, pick(units.get(slot).inputs(), random)));
        }
    }

    private void add(int slot, String kind, Random random) {
        test.add(kind, slot);
        float setting = switch (kind) {
            case "gain" -> (1 + random.nextInt(4)) / -4f;
            case "delay" -> 1 + random.nextInt(400);
            default -> 1;
        };
        units.put(slot, new Unit(kind, setting));
        switch (kind) {
            case "gain" -> test.set(slot, "gain", setting);
            case "delay" -> test.set(slot, "frames", setting);
            // This load is enough to make the engine use its second thread.
            case "burn" -> test.set(slot, "microseconds", 150);
            default -> {}
        }
    }

    private void connect(String source, String sink) {
        if (!feeds(slotOf(sink), slotOf(source))) {
            test.connect(source, sink);
            links.add(new Link(source, sink));
        }
    }

    private boolean feeds(int from, int to) {
        return from >= 0
                && (from == to
                        || links.stream()
                                .anyMatch(link -> slotOf(link.source()) == from && feeds(slotOf(link.sink()), to)));
    }

    private List<String> sources() {
        List<String> sources = new ArrayList<>(List.of("gen:out_1", "gen:out_2"));
        units.forEach((slot, unit) -> unit.outputs().forEach(symbol -> sources.add(Engine.portOf(slot, symbol))));
        return sources;
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static int slotOf(String port) {
        return port.startsWith("effect_") ? Integer.parseInt(port.substring(7, port.indexOf(':'))) : -1;
    }

    private Stream<String> feeding(Predicate<String> sink) {
        return links.stream().filter(link -> sink.test(link.sink())).map(Link::source);
    }

    private int arrival(Predicate<String> sinks) {
        return feeding(sinks).mapToInt(this::latencyOf).max().orElse(0);
    }

    private int latencyOf(String source) {
        int slot = slotOf(source);
        return slot < 0
                ? 0
                : arrival(sink -> slotOf(sink) == slot) + units.get(slot).latency();
    }

    /**
     * Returns the sample expected at a meter port in the given frame. A port that feeds both channels has only one
     * buffer, so both channels are then delayed to the same latency.
     */
    private float heardAt(String meter, long frame) {
        boolean tied = feeding("meter:in_1"::equals).anyMatch(source -> links.contains(new Link(source, "meter:in_2")));
        return sum(meter, frame, arrival(sink -> sink.equals(meter) || (tied && sink.startsWith("meter"))));
    }

    private float sum(String sink, long frame, int arrival) {
        return (float) feeding(sink::equals)
                .mapToDouble(source -> sample(source, frame - (arrival - latencyOf(source))))
                .sum();
    }

    private float sample(String source, long frame) {
        int slot = slotOf(source);
        if (slot < 0) {
            float[] loop = noise.get(source.endsWith("1") ? 0 : 1);
            return loop[Math.floorMod(frame, loop.length)];
        }
        Unit unit = units.get(slot);
        int arrival = arrival(sink -> slotOf(sink) == slot);
        float first = sum(Engine.portOf(slot, unit.inputs().get(0)), frame - unit.latency(), arrival);
        if (unit.kind().equals("pair")) {
            return (first + (source.endsWith("sum") ? 1 : -1) * sum(Engine.portOf(slot, "b"), frame, arrival)) / 2;
        }
        return unit.kind().equals("gain") ? first * unit.setting() : first;
    }
}
