package dev.pedalhost.core.audio.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.Renderer;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.rig.Sound;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Renders each of Debian's Zam plugins as CLAP and as LV2, which are builds of the same code. */
class ClapAgainstLv2Test extends RenderFixture {
    private static final Path CLAP = Path.of("/usr/lib/clap");

    static Stream<String> plugins() throws IOException {
        try (Stream<Path> files = Files.list(CLAP)) {
            return files
                    .map(file -> file.getFileName().toString().replace(".clap", ""))
                    .filter(name -> name.startsWith("Za"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    /** Renders a plugin twice: at its defaults, and with each control but the switches at two fifths of its range. */
    private List<float[]> rendersOf(String uri, Path lv2Folder) throws Exception {
        HostOptions options = HostOptions.on(new PluginPaths(Map.of("LV2", List.of(lv2Folder), "CLAP", List.of(CLAP))));
        List<float[]> renders = new ArrayList<>();
        for (boolean changed : List.of(false, true)) {
            try (SoundInput input = SoundInput.open(folder.resolve("in.wav"));
                    Host host = Host.open(
                            options,
                            context -> new OfflineDriver(context, 48_000, 256, 2, 1),
                            (event, requester) -> {})) {
                Instance plugin = host.rack().add(uri, 0, "", true);
                wire(host, plugin.info());
                for (Control control : changed ? plugin.controls().all() : List.<Control>of()) {
                    PortInfo.Range range = control.port().range();
                    float value = range.minimum() + 0.4f * (range.maximum() - range.minimum());
                    if (control.port().index() >= 0 && control.isSetting() && range.maximum() - range.minimum() > 1) {
                        control.set(range.clamp(Math.round(value)));
                    }
                }
                new Renderer(host, input, null)
                        .render(new SoundOutput(folder.resolve("out.wav"), input), 0, share -> {});
            }
            renders.add(samples("out.wav"));
        }
        return renders;
    }

    private static void wire(Host host, PluginInfo plugin) {
        for (boolean input : List.of(true, false)) {
            List<PortInfo> ports = plugin.audioPorts(input);
            for (int i = 0; i < ports.size(); i++) {
                host.connections()
                        .connect(
                                (input ? "system:capture_" : "system:playback_") + (i % 2 + 1),
                                "effect_0:" + ports.get(i).symbol());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("plugins")
    void bothFormatsGiveTheSameSamples(String name) throws Exception {
        tool("sox -R -r 48000 -c 2 -n -e float in.wav synth " + FRAMES + "s pinknoise sawtooth 110 vol 0.1");
        Path lv2 = Files.createDirectory(folder.resolve("lv2"));
        tool("cp -r " + TestPlugins.INSTALLED.resolve(name + ".lv2") + " lv2");
        List<float[]> asLv2;
        try {
            asLv2 = rendersOf("urn:zamaudio:" + name, lv2);
        } catch (HostException e) {
            // Debian 13's build of this plugin makes NaN, and must do so in both formats.
            assertThat(e).hasMessageContainingAll("ZamEQ2", "NaN");
            assertThatThrownBy(() -> rendersOf("clap:" + name, lv2)).hasMessage(e.getMessage());
            return;
        }
        List<float[]> asClap = rendersOf("clap:" + name, lv2);
        if (name.equals("ZamHeadX2")) {
            // Its CLAP build sets its convolver up before it knows the period, and again only when a control moves.
            assertThat(asClap.remove(0)).as("the dry signal").containsExactly(samples("in.wav"), within(1e-6f));
            asLv2.remove(0);
        }
        for (int i = 0; i < asLv2.size(); i++) {
            assertThat(new Sound(asLv2.get(i)).peak()).isPositive();
            assertThat(Arrays.mismatch(asLv2.get(i), asClap.get(i)))
                    .as("the first sample that differs in render " + i)
                    .isNegative();
        }
    }
}
