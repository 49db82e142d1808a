package dev.pedalhost.core;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A host in this process, with the events that it has sent. */
public final class TestHost implements AutoCloseable {
    public final List<HostEvent> events = new CopyOnWriteArrayList<>();
    public final Host host;

    public TestHost(EngineKind engine) {
        this(engine, HostOptions.on(lv2In(TestPlugins.PATH)));
    }

    public TestHost(EngineKind engine, HostOptions options) {
        host = Host.open(options, JackOptions.on(JackRig.SERVER, engine), (event, requester) -> events.add(event));
    }

    public static PluginPaths lv2In(List<Path> folders) {
        return new PluginPaths(Map.of("LV2", folders));
    }

    /** A name without a colon is one of the test plugins. */
    public Instance add(String plugin, int number) {
        return host.rack().add(plugin.contains(":") ? plugin : TestPlugins.uri(plugin), number, "", true);
    }

    /** As instance 0, between the probe's first channels. */
    public Instance insert(String plugin) {
        Instance instance = add(plugin, 0);
        connect("gen:out_1", "effect_0:in", "effect_0:out", "meter:in_1");
        return instance;
    }

    /** Takes pairs of ports. */
    public void connect(String... ports) {
        for (int i = 0; i < ports.length; i += 2) {
            host.connections().connect(ports[i], ports[i + 1]);
        }
    }

    public void set(int instance, String symbol, float value) {
        host.rack().control(instance, symbol).set(value);
    }

    public float output(int number, String symbol) {
        Instance instance = host.rack().get(number);
        return instance.outputs()
                .value(instance.info().ports().stream()
                        .filter(port -> port.symbol().equals(symbol))
                        .findFirst()
                        .orElseThrow());
    }

    public void awaitOutput(int number, String symbol, float value) {
        eventually(() -> assertThat(output(number, symbol)).as(symbol).isEqualTo(value));
    }

    public void awaitEvent(HostEvent event) {
        eventually(() -> assertThat(events).contains(event));
    }

    public List<String> warnings() {
        return events.stream()
                .filter(HostEvent.Warning.class::isInstance)
                .map(event -> ((HostEvent.Warning) event).text())
                .toList();
    }

    public static float largestStep(float[] samples) {
        float largest = 0;
        for (int i = 1; i < samples.length; i++) {
            largest = Math.max(largest, Math.abs(samples[i] - samples[i - 1]));
        }
        return largest;
    }

    @Override
    public void close() {
        host.close();
    }
}
