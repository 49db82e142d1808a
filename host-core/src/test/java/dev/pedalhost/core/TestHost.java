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

/** Runs a host in the test's process, and records the events that it sends. */
public final class TestHost implements AutoCloseable {
    public final List<HostEvent> events = new CopyOnWriteArrayList<>();
    public final Host host;

    public TestHost(EngineKind engine) {
        this(engine, HostOptions.on(lv2In(TestPlugins.PATH)));
    }

    public TestHost(EngineKind engine, HostOptions options) {
        this(options, JackOptions.on(JackRig.SERVER, engine));
    }

    public TestHost(HostOptions options, JackOptions jack) {
        host = Host.open(options, jack, (event, requester) -> events.add(event));
    }

    public static PluginPaths lv2In(List<Path> folders) {
        return new PluginPaths(Map.of("LV2", folders));
    }

    /** Adds a plugin by its URI. A name without a colon stands for one of the test plugins. */
    public Instance add(String plugin, int number) {
        return host.rack().add(plugin.contains(":") ? plugin : TestPlugins.uri(plugin), number, "", true);
    }

    /** Adds a plugin as instance 0, and connects it between the probe's first output and first input. */
    public Instance insert(String plugin) {
        Instance instance = add(plugin, 0);
        connect("gen:out_1", "effect_0:in", "effect_0:out", "meter:in_1");
        return instance;
    }

    /** Connects ports in pairs: the first to the second, the third to the fourth, and so on. */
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

    @Override
    public void close() {
        host.close();
    }
}
