package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.audio.kernel.NodeMemory;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The output controls of one instance: reports those that are monitored, and watches its latency. Any thread. */
public final class Outputs {
    /**
     * The shortest time between two reports. A meter changes in every cycle, which is far more often than a display
     * needs.
     */
    private static final long REPORT_MILLIS = 20;

    private final int instance;
    private final PluginInfo info;
    private final NodeMemory memory;
    private final Events events;
    private final Runnable onLatency;
    private final Runnable reportSoon;
    private final @Nullable PortInfo latencyPort;

    /** The last reported value of each monitored output, by port index. */
    private final Map<Integer, Float> monitored = new TreeMap<>();

    Outputs(int instance, Node node, HostContext context, Runnable onLatency) {
        this.instance = instance;
        this.info = node.info();
        this.memory = node.memory();
        this.events = context.events();
        this.onLatency = onLatency;
        PortInfo latency = null;
        for (PortInfo port : info.ports()) {
            if (port.designation() == PortInfo.Designation.LATENCY) {
                latency = port;
                memory.watch(port.index(), true);
            }
        }
        latencyPort = latency;
        reportSoon = context.timers().throttled(REPORT_MILLIS, this::report);
    }

    /** Finds an output control, or throws with the known symbols for a suggestion. */
    public PortInfo get(String symbol) {
        List<PortInfo> outputs = info.ports().stream()
                .filter(port -> port.type() == PortType.CONTROL && !port.input())
                .toList();
        return outputs.stream()
                .filter(output -> output.symbol().equals(symbol))
                .findFirst()
                .orElseThrow(() -> Controls.unknown(
                        instance,
                        "output control",
                        symbol,
                        outputs.stream().map(PortInfo::symbol).toList()));
    }

    public float value(PortInfo control) {
        return memory.get(control.index());
    }

    boolean reportsLatency() {
        return latencyPort != null;
    }

    /** Returns the latency that the plugin reports, in frames, or 0 if it reports none. */
    float latency() {
        return latencyPort == null ? 0 : value(latencyPort);
    }

    /**
     * Starts or stops monitoring an output, which is reported at once and then on each change. A property's URI is
     * accepted and ignored, since properties are always reported.
     */
    public synchronized void monitor(String symbol, boolean on) {
        if (info.property(symbol) != null) {
            return;
        }
        PortInfo port = get(symbol);
        memory.watch(port.index(), on || port.designation() == PortInfo.Designation.LATENCY);
        if (on) {
            announce(port.index());
        } else {
            monitored.remove(port.index());
        }
    }

    public synchronized List<String> monitored() {
        return monitored.keySet().stream()
                .map(index -> info.ports().get(index).symbol())
                .toList();
    }

    /** Checks the latency and schedules a report. Called when the kernel signals that a watched output has changed. */
    void changed() {
        onLatency.run();
        reportSoon.run();
    }

    private synchronized void report() {
        memory.rearmOutputs();
        onLatency.run();
        for (int index : List.copyOf(monitored.keySet())) {
            if (!Float.valueOf(memory.get(index)).equals(monitored.get(index))) {
                announce(index);
            }
        }
    }

    private void announce(int index) {
        float value = memory.get(index);
        monitored.put(index, value);
        events.report(
                new HostEvent.OutputChanged(instance, info.ports().get(index).symbol(), value));
    }

    /** Stops monitoring all outputs, so that none is reported after this. */
    synchronized void close() {
        monitored.clear();
    }
}
