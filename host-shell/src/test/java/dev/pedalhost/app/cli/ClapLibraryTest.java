package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Tests how CLAP libraries are found, and what Debian's need beyond the specification. */
class ClapLibraryTest extends ProgramFixture {
    private void install(Path library, String place) throws IOException {
        Files.createDirectories(folder.resolve(place).getParent());
        Files.copy(library, folder.resolve(place));
    }

    @Test
    void aLoopOfLinksHidesNothingAndTheIdChoosesAmongLibrariesOfOneName() throws IOException {
        Path gate = Path.of("/usr/lib/clap/ZamGate.clap");
        install(TestPlugins.CLAP.resolve("organ.clap"), "clap/a/Pedal.clap");
        install(gate, "clap/b/Pedal.clap");
        install(gate, "clap/c/Pedal.clap");
        Files.createSymbolicLink(folder.resolve("clap/a/up"), Path.of(".."));
        start(Map.of("CLAP_PATH", folder.resolve("clap").toString()));
        assertThat(host.ask("plugin_list clap:Pedal").getAsJsonArray())
                .extracting(plugin -> plugin.getAsJsonObject().get("uri").getAsString())
                .containsExactly("clap:Pedal:dev.pedalhost.organ", "clap:Pedal:com.zamaudio.ZamGate");
        host.obey("add clap:Pedal:com.zamaudio.ZamGate 0", "param_set 0 attack 20");
        host.obey("add clap:" + folder.resolve("clap/a/Pedal") + " 1", "param_set 1 volume 1");
    }

    @Test
    void aConvolverPlaysOnAtAShorterPeriod() throws IOException {
        start().obey(
                        "add clap:ZamVerb 0",
                        "param_set 0 wet___dry 100",
                        "connect gen:out_1 effect_0:in_1",
                        "connect effect_0:out_1 meter:in_1");
        JACK.probe().settle(400);
        float wet = JACK.probe().level();
        assertThat(wet).isNotCloseTo(0.25f, within(0.02f));
        try {
            JACK.tool("jack_bufsize", "128");
            JACK.probe().settle(400);
            eventually(() -> assertThat(JACK.probe().level()).isCloseTo(wet, within(0.005f)));
        } finally {
            JACK.tool("jack_bufsize", "256");
        }
    }
}
