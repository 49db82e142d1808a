package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the CLAP format with the test organ, on both engines and in a process of its own. */
@ParameterizedClass
@ValueSource(strings = {"--engine clients", "--engine graph", "--engine graph --isolate all"})
class ClapTest extends ProgramFixture {
    @Parameter
    String flags;

    private void open(String... variables) {
        Map<String, String> environment = new HashMap<>(
                Map.of("CLAP_PATH", TestPlugins.CLAP.toAbsolutePath().toString()));
        Stream.of(variables).forEach(name -> environment.put(name, "1"));
        start(environment, (Object[]) flags.split(" "));
    }

    private void addOrgan() {
        host.obey("add clap:organ 0", "connect gen:midi effect_0:midi_in", "connect effect_0:out_1 meter:in_1");
    }

    private JsonObject info() {
        return host.ask("instance_info 0").getAsJsonObject();
    }

    private float output(String symbol) {
        return host.ask("meters 0")
                .getAsJsonObject()
                .getAsJsonObject("outputs")
                .get(symbol)
                .getAsFloat();
    }

    @Test
    void notesValuesTransportAndRequestsPassBothWaysOnTheRightThreads() {
        open();
        addOrgan();
        host.obey("connect effect_0:midi_out meter:midi", "transport 1 4 90");
        long sent = JACK.probe().send(17, "90 3c 7f");
        awaitLevel(0.5f);
        assertThat(JACK.probe().receivedMidi()).contains(new Probe.ReceivedMidi(sent, "90 48 7f"));
        host.obey("param_set 0 volume 1");
        awaitLevel(1);
        assertThat(host.send("param_text 0 volume")).isEqualTo("resp 0 \"100 of 100\"");
        assertThat(info().toString())
                .contains("clap:organ:dev.pedalhost.organ", "\"label\":\"Rescan\"", "\"unit\":\"frames\"");

        host.obey("param_set 0 action 1");
        eventually(() -> assertThat(host.send("param_get 0 volume")).isEqualTo("resp 0 0.2500"));
        host.obey("param_set 0 action 2");
        eventually(() -> assertThat(host.send("param_get 0 volume")).isEqualTo("resp 0 0.7500"));
        host.obey("param_set 0 action 3", "param_set 0 delay 64");
        eventually(() -> {
            assertThat(host.err()).contains("instance 0: the organ warns");
            assertThat(info().get("latency").getAsInt()).isEqualTo(64);
            assertThat(List.of(output("ticks"), output("beat"), output("callbacks")))
                    .allMatch(count -> count >= 1);
            assertThat(output("tempo")).isEqualTo(90);
        });
        awaitLevel(0.75f);
        host.obey("panic", "transport 0 4 120");
        awaitLevel(0);
        assertThat(output("wrong_threads")).isZero();
    }

    @Test
    void aBoardAndAPresetKeepTheStateAndFindARenamedParameter() throws IOException {
        open();
        addOrgan();
        JACK.probe().send("90 3c 7f");
        host.obey(
                "param_set 0 volume 1",
                "snapshot_save Loud",
                "preset_save 0 Loud presets loud.json",
                "param_set 0 volume 0.25");
        host.obey("midi_map 0 volume 0 7 0 0.125", "connect gen:midi mod-host:midi_in", "board_save song");
        stopHosts();

        open("ORGAN_UPDATED");
        host.obey("board_load song");
        eventually(() -> assertThat(output("notes")).isEqualTo(1));
        JACK.probe().send("90 3c 7f");
        awaitLevel(0.25f);
        host.obey("snapshot_load Loud");
        awaitLevel(1);
        JACK.probe().send("b0 07 7f");
        awaitLevel(0.125f);
        host.obey("preset_load 0 " + folder.resolve("presets/loud.json").toUri());
        awaitLevel(1);
        eventually(() -> assertThat(output("notes")).isEqualTo(1));
        assertThat(host.send("param_get 0 loudness")).isEqualTo("resp 0 1.0000");
        Files.writeString(folder.resolve("song/effect-0/clap.json"), "{}");
        assertThat(refusalOf("board_load song")).contains("no preset or state of a CLAP plugin");
    }

    @Test
    void aCrashStopsNeitherTheHostNorADebianPlugin() throws IOException {
        open("ORGAN_CRASHES");
        assertThat(refusalOf("add clap:organ 0")).contains("crashes or hangs");
        assertThat(refusalOf("add clap:ZamComp:none 0")).contains("has no plugin none");
        stopHosts();

        open();
        host.obey("add clap:ZamEQ2 1", "connect gen:out_1 effect_1:in_1", "connect effect_1:out_1 meter:in_1");
        addOrgan();
        host.obey("param_set 0 action 4");
        eventually(
                () -> assertThat(info().getAsJsonObject("health").get("faults").getAsInt())
                        .isPositive());
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(0.25f, within(1e-3f)));
        host.obey("remove -1");
        assertThat(host.send("plugin_list clap:"))
                .contains("\"name\":\"Organ <CLAP>\",\"category\":\"Instrument\"", "clap:ZamComp:");
        assertThat(host.err()).as("what ZamVerb prints when it is scanned").doesNotContain("samplerate mismatch");
    }

    @Test
    void aPanicEndsTheNoteThatWasSentJustBeforeItButNotTheNext() {
        open();
        addOrgan();
        for (int round = 0; round < 10; round++) {
            host.obey("midi_send 0 144 60 127", "panic", "wait_audio_cycle", "wait_audio_cycle");
            awaitLevel(0);
            host.obey("panic", "midi_send 0 144 60 127");
            awaitLevel(0.5f);
        }
    }
}
