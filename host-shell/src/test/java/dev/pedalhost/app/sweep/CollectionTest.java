package dev.pedalhost.app.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.pedalhost.app.cli.Launched;
import dev.pedalhost.client.HostClient;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests real installed plugins, all in one host process. */
class CollectionTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    @TempDir
    Path folder;

    @Test
    void aSampleOfEveryFamilyRuns() throws IOException {
        play("clients", 3);
    }

    @Tag("collection")
    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void everyPluginRuns(String engine) throws IOException {
        play(engine, Integer.MAX_VALUE);
    }

    private void play(String engine, int perFamily) throws IOException {
        JACK.probe().play(1, Probe.noise(1));
        try (Launched host =
                Launched.host(folder, Map.of("LV2_PATH", TestPlugins.INSTALLED.toString()), "--engine", engine)) {
            List<String> all = strings(host.ask("plugin_list").getAsJsonArray().asList().stream(), "uri");
            Set<String> chosen = new LinkedHashSet<>(perFamily == Integer.MAX_VALUE ? all : List.of());
            for (List<String> members : Families.of(all)) {
                chosen.addAll(members.subList(0, Math.min(perFamily, members.size())));
            }
            chosen.forEach(uri -> play(host, uri));
            System.out.println(chosen.size() + " plugins were added, run, saved, restored and removed in the " + engine
                    + " engine");
            assertThat(host.err()).doesNotContain("Exception");
        }
    }

    private void play(Launched host, String uri) {
        host.obey(HostClient.command("add", uri, 0));
        Stream<JsonElement> ports =
                host.ask("instance_info 0").getAsJsonObject().getAsJsonArray("ports").asList().stream();
        Stream<JsonElement> inputs =
                ports.filter(port -> port.toString().contains("\"type\":\"audio\",\"direction\":\"input\""));
        strings(inputs.limit(2), "symbol").forEach(symbol -> host.obey("connect gen:out_1 effect_0:" + symbol));
        host.obey("wait_audio_cycle", "wait_audio_cycle", "state_save state", "state_load state", "wait_audio_cycle");
        JsonObject instance = host.ask("instance_list").getAsJsonArray().get(0).getAsJsonObject();
        assertThat(instance.getAsJsonObject("run_time").get("max_us").getAsDouble())
                .as(uri)
                .isPositive();
        assertThat(instance.getAsJsonObject("health").get("cause").getAsString())
                .as(uri)
                .isEmpty();
        host.obey("remove 0");
    }

    private static List<String> strings(Stream<JsonElement> rows, String key) {
        return rows.map(row -> row.getAsJsonObject().get(key).getAsString()).toList();
    }
}
