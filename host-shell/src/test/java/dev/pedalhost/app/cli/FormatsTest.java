package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests LADSPA and DSSI plugins by their audio output. The organ is a test synth that outputs its level while a key is
 * down.
 */
class FormatsTest extends ProgramFixture {
    static final String SOUND_FONT = "/usr/share/sounds/sf2/TimGM6mb.sf2";

    private static final Map<String, String> WITH_ORGAN =
            Map.of("DSSI_PATH", TestPlugins.DSSI.toAbsolutePath() + ":/usr/lib/dssi");

    private final Probe probe = JACK.probe();

    private void startOrgan(String engine) {
        start(WITH_ORGAN, "--engine", engine)
                .obey("add dssi:organ 0", "connect gen:midi effect_0:midi_in", "connect effect_0:out meter:in_1");
    }

    private JsonObject info(int instance) {
        return host.ask("instance_info " + instance).getAsJsonObject();
    }

    private String port(int index, String... keys) {
        JsonObject port = info(0).getAsJsonArray("ports").get(index).getAsJsonObject();
        return Arrays.stream(keys).map(key -> port.get(key).toString()).collect(Collectors.joining(" "));
    }

    /** Returns the strength of one frequency, as a fraction of the whole signal. */
    private static double share(float[] samples, double hertz) {
        double real = 0;
        double imaginary = 0;
        double power = 1e-9;
        for (int i = 0; i < samples.length; i++) {
            real += samples[i] * Math.cos(2 * Math.PI * hertz * i / JackRig.RATE);
            imaginary += samples[i] * Math.sin(2 * Math.PI * hertz * i / JackRig.RATE);
            power += samples[i] * samples[i];
        }
        return 2 * (real * real + imaginary * imaginary) / samples.length / power;
    }

    @Test
    void portsGetSymbolsRangesAndDefaults() {
        startOrgan("graph");
        assertThat(port(2, "symbol", "minimum", "maximum", "default", "hints"))
                .isEqualTo("\"cut_off__hz_\" 1500.0 24000.0 3000.0 [\"logarithmic\"]");
        assertThat(port(3, "symbol", "minimum", "maximum", "default")).isEqualTo("\"level_2\" 2.0 null 2.0");
        assertThat(port(4, "symbol", "maximum", "hints")).isEqualTo("\"midi_in_2\" 1.0 [\"toggled\"]");
        assertThat(port(7, "symbol", "type")).isEqualTo("\"midi_in\" \"midi\"");
        assertThat(info(0).get("presets").toString()).contains("{\"uri\":\"program:130:5\",\"label\":\"Loud\"}");
    }

    @Test
    void aLibraryThatCrashesIsLeftOutOfTheList() {
        start(WITH_ORGAN);
        assertThat(host.send("plugin_list :"))
                .contains(
                        "\"dssi:organ:organ\"",
                        "\"dssi:hexter:hexter\"",
                        "\"ladspa:amp:amp_stereo\"",
                        "\"ladspa:caps:Plate\"");
        assertThat(host.err()).contains("landmine.so: it crashes");
        assertThat(refusalOf("add ladspa:amp:amp_sterio 0")).contains("-101", "did you mean 'amp_stereo'");
        assertThat(refusalOf("add dssi:hextre 0")).contains("-101", "did you mean 'dssi:hexter'");
        assertThat(refusalOf("add dssi:landmine 0")).contains("-102", "crashes");
        assertThat(refusalOf("add ladspa:/etc/passwd 0")).contains("-102", "/etc/passwd");
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void notesControllersAndProgramsArrive(String engine) {
        startOrgan(engine);
        long[] sent = {0};
        Probe.Recording recording = probe.recordAround(1, () -> sent[0] = probe.send(77, "90 3c 40"));
        int onset = (int) (sent[0] - recording.start());
        assertThat(Arrays.copyOfRange(recording.first(), onset - 1, onset + 1)).containsExactly(0, 0.25f);
        List.of("b0 07 7f", "b0 0a 01", "b0 63 02", "b0 62 2c", "b0 06 7f", "e0 00 00", "b0 00 01", "b0 20 02")
                .forEach(probe::send);
        assertThat(probe.level()).isEqualTo(1);
        assertThat(host.send("param_get 0 cut_off__hz_")).isEqualTo("resp 0 24000.0000");
        assertThat(port(5, "value") + " " + port(6, "value"))
                .as("the bend, and the last unclaimed controller")
                .isEqualTo("-8192.0 98.0");
        probe.send("c0 05");
        assertThat(probe.level()).isEqualTo(0.75f);
        eventually(() -> assertThat(info(0).get("program").getAsString()).isEqualTo("program:130:5"));
        host.obey("preset_load 0 program:0:0");
        assertThat(host.send("param_get 0 level")).isEqualTo("resp 0 0.2500");
        assertThat(refusalOf("preset_load 0 program:0:1")).contains("-105");
        probe.send("90 3c 00");
        assertThat(probe.level()).isZero();
    }

    @Test
    void aChannelFilterPassesOneChannelAndLeavesNoNoteHanging() {
        startOrgan("graph");
        host.obey("param_set 0 :channel 3");
        probe.send("90 3c 40");
        assertThat(probe.level()).isZero();
        probe.send("93 3c 40");
        assertThat(probe.level()).isEqualTo(0.25f);
        host.obey("param_set 0 :channel 4");
        assertThat(probe.level()).isZero();
    }

    @Test
    void globalKeysReachEveryInstanceAndARefusedKeyIsNotKept() {
        startOrgan("graph");
        host.obey("add dssi:organ 1", "configure 1 GLOBAL:factor 2", "add dssi:organ 2", "midi_send 0 144 60 64");
        awaitLevel(0.5f);
        assertThat(refusalOf("configure 2 colour red")).contains("no such key");
        assertThat(info(2).get("configuration").toString()).isEqualTo("{\"GLOBAL:factor\":\"2\"}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void aCrashedSynthComesBackWithItsSettings(String engine) {
        startOrgan(engine);
        host.obey(
                "configure 0 GLOBAL:factor 4",
                "preset_load 0 program:130:5",
                "param_set 0 level 0.125",
                "param_set 0 midi_in_2 1");
        probe.send("90 3c 40");
        eventually(() -> assertThat(info(0).get("health").toString()).contains("\"faults\":1"));
        host.obey("param_set 0 midi_in_2 0");
        probe.send("90 3c 40");
        awaitLevel(0.5f);
        assertThat(info(0).get("program").getAsString()).isEqualTo("program:130:5");
    }

    /**
     * Saves the organ with its level at the port's default, which differs from the value that its first program sets.
     */
    @ParameterizedTest
    @CsvSource({
        "board_save b,board_load b",
        "save s,load s",
        "preset_save 0 Mine p mine.json,preset_load 0 file://@/p/mine.json"
    })
    void whatIsSavedComesBack(String save, String load) {
        startOrgan("graph");
        host.obey("configure 0 GLOBAL:factor 4", "preset_load 0 program:130:5", "param_set 0 level 0.5", save);
        host.obey("configure 0 GLOBAL:factor 1", "preset_load 0 program:0:0", load.replace("@", folder.toString()));
        probe.send("90 3c 40");
        awaitLevel(2);
        assertThat(info(0).get("program").getAsString()).isEqualTo("program:130:5");
    }

    @Test
    void aBoardCannotBringItsOwnLibrary() throws IOException {
        writeBoard("b", "add dssi:" + folder.resolve("b/landmine.so") + " 0");
        Files.copy(TestPlugins.DSSI.resolve("landmine.so"), folder.resolve("b/landmine.so"));
        start();
        assertThat(refusalOf("board_load b")).contains("board.txt:1", "library of its own");
    }

    @ParameterizedTest
    @CsvSource({
        "hexter,output,0:10",
        "xsynth-dssi,output,0:7",
        "whysynth,output_left,0:5",
        "trivial_synth,output,",
        "less_trivial_synth,output,",
        "karplong,output,"
    })
    void realSynthsPlayInTune(String library, String output, String program) {
        start("--engine", "graph")
                .obey(
                        "add dssi:" + library + " 0",
                        "connect gen:midi effect_0:midi_in",
                        "connect effect_0:" + output + " meter:in_1");
        if (program != null) {
            host.obey("preset_load 0 program:" + program);
        }
        assertThat(probe.level()).isCloseTo(0, within(1e-9f));
        float[] heard = probe.recordAround(6000, () -> probe.send("90 45 7f")).first();
        double inTune =
                DoubleStream.of(220, 440, 880).map(hertz -> share(heard, hertz)).sum();
        double outOfTune =
                DoubleStream.of(247, 494, 988).map(hertz -> share(heard, hertz)).sum();
        assertThat(inTune).isGreaterThan(0.02).isGreaterThan(5 * outOfTune);
    }

    @ParameterizedTest
    @CsvSource({"clients,graph", "graph,clients"})
    void twoFluidSynthsPlayApartAndTheirBoardHoldsTheSoundFont(String engine, String next) throws IOException {
        Files.copy(Path.of(SOUND_FONT), folder.resolve("font.sf2"));
        start(Map.of("XDG_CONFIG_HOME", folder.toString()), "--engine", engine);
        for (int number = 0; number < 2; number++) {
            host.obey(
                    "add dssi:fluidsynth-dssi " + number,
                    "configure " + number + " DSSI:PROJECT_DIRECTORY " + folder,
                    "configure " + number + " load font.sf2");
            host.obey("preset_load " + number + " program:0:73", "param_set " + number + " :channel " + number);
            host.obey(
                    "connect gen:midi effect_" + number + ":midi_in",
                    "connect effect_" + number + ":output_left meter:in_" + (number + 1));
        }
        assertFlutesPlayApart();
        host.obey("board_save b", "remove -1", "board_load b");
        assertFlutesPlayApart();
        host.obey("quit");
        host.exitStatus();
        Files.delete(folder.resolve("font.sf2"));
        Files.move(folder.resolve("b"), folder.resolve("moved"));
        start(Map.of("XDG_CONFIG_HOME", folder.toString()), "--engine", next, "--board", "moved");
        assertFlutesPlayApart();
        assertThat(info(1).get("program").getAsString()).isEqualTo("program:0:73");
    }

    private void assertFlutesPlayApart() {
        probe.send("90 45 7f");
        probe.send("91 4c 7f");
        probe.settle(30);
        Probe.Recording recording = probe.record(4000);
        assertThat(share(recording.first(), 440))
                .isGreaterThan(0.1)
                .isGreaterThan(20 * share(recording.first(), 659.3));
        assertThat(share(recording.second(), 659.3))
                .isGreaterThan(0.1)
                .isGreaterThan(20 * share(recording.second(), 440));
    }

    @Test
    void ghostessCountsChannelsAndFeedsAllFromOneInput() {
        int port = Launched.freePort();
        adopt(new Launched(
                folder,
                WITH_ORGAN,
                Launched.command(
                        "ghostess",
                        "--socket-port",
                        port,
                        "-hostname",
                        "band",
                        "-chan",
                        15,
                        "-2",
                        "-conf",
                        "GLOBAL:factor",
                        2,
                        "-prog",
                        130,
                        5,
                        "organ.so",
                        "-port",
                        1,
                        0.125,
                        "-comment",
                        "Lead",
                        "organ.so:organ",
                        "amp.so:amp_mono")));
        host.awaitReady(port);
        assertThat(host.send("connection_list").replaceAll("\"source\":|\"destination\":|\"", ""))
                .contains(
                        "effect_0:out,system:playback_1",
                        "effect_1:out,system:playback_2",
                        "effect_2:out,system:playback_1",
                        "effect_3:output,system:playback_2");
        assertThat(IntStream.range(0, 3)
                        .map(number -> info(number).get("midi_channel").getAsInt()))
                .containsExactly(15, 0, 1);
        assertThat(info(2).get("display_name").getAsString()).isEqualTo("Lead");
        IntStream.range(0, 3)
                .forEach(number -> probe.setConnected("band-effect_" + number + ":out", "meter:in_1", true));
        probe.setConnected("gen:midi", "band-mod-host:midi_in", true);
        probe.send("91 3c 40");
        awaitLevel(0.25f); // the GLOBAL factor holds for the later instance too
        probe.send("9f 3c 40");
        awaitLevel(1.75f);
    }

    @Test
    void aSavedGhostessScriptIsImportedAndNeverRun() throws IOException {
        String script = "#!/bin/sh\nDSSI_PATH='" + TestPlugins.DSSI.toAbsolutePath() + "'\nexport DSSI_PATH\n" + """
                exec /usr/bin/ghostess \\
                 -noauto \\
                -comment 'it'\\''s $(mine)' \\
                 -chan 2 \\
                 -conf 'GLOBAL:factor' '3' \\
                 -prog 130 5 \\
                 -port 1 0.125 \\
                 'organ.so':'organ' \\

                """;
        Files.writeString(folder.resolve("set.ghss"), script);
        assertThat(adopt(Launched.run(folder, "import", "set.ghss", "b")).exitStatus())
                .as(host.err())
                .isZero();
        start("--board", "b").obey("connect effect_0:out meter:in_1", "connect gen:midi mod-host:midi_in");
        probe.send("92 3c 40");
        awaitLevel(0.375f);
        assertThat(info(0).get("display_name").getAsString()).isEqualTo("it's $(mine)");
        assertThat(host.send("connection_list")).doesNotContain("\"effect_0:out\",\"destination\":\"system");
        for (String evil :
                List.of("touch ran\n" + script, script + "touch ran\n", script.replace("-noauto", "`touch ran`"))) {
            Files.writeString(folder.resolve("evil.ghss"), evil);
            adopt(Launched.run(folder, "import", "evil.ghss", "c")).assertFailedWith("evil.ghss:");
        }
        assertThat(folder).isDirectoryNotContaining("glob:**/{ran,c}");
    }

    @ParameterizedTest
    @CsvSource({
        "-chan 16 amp.so,a channel is from 0 to 15",
        "-port 1 1 amp.so,no input control",
        "nothing.so,no library nothing.so",
        "amp.so -prog 0,-prog lacks a value",
        "-loud amp.so,no option"
    })
    void ghostessSaysWhatIsWrong(String arguments, String cause) {
        adopt(Launched.run(folder, (Object[]) ("ghostess --socket-port 0 " + arguments).split(" ")))
                .assertFailedWith(cause);
    }
}
