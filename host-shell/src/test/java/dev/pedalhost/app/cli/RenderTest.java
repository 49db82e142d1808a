package dev.pedalhost.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.rig.TestPlugins;
import dev.pedalhost.rig.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sound.midi.MetaMessage;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests {@code pedalhost render}, with no JACK server running. */
@Timeout(120)
class RenderTest {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";
    private static final String THROUGH =
            "\nconnect system:capture_1 effect_0:in\nconnect effect_0:out system:playback_1\n";

    @TempDir
    Path folder;

    private byte[] tool(String command) throws Exception {
        return Tools.run(folder, command);
    }

    private float[] samples(String file) throws Exception {
        return Tools.samples(folder, file);
    }

    private Launched start(String board, Object... arguments) throws IOException {
        Files.writeString(folder.resolve("board.txt"), board);
        return Launched.run(
                folder,
                Stream.concat(Stream.of("render", "--board", "board.txt"), Arrays.stream(arguments))
                        .toArray());
    }

    private String render(String board, Object... arguments) throws IOException {
        try (Launched render = start(board, arguments)) {
            assertThat(render.exitStatus()).as(render.err()).isZero();
            return render.err();
        }
    }

    @ParameterizedTest
    @CsvSource({"1,bad pointer", "6,bad pointer", "7,NaN"})
    void aFaultFailsTheRender(int deed, String cause) throws Exception {
        tool("sox -n -r 48000 in.wav synth 0.1 sine 440");
        try (Launched render = start(
                "add " + TestPlugins.uri("faulty") + " 0\nparam_set 0 always " + deed + THROUGH, "in.wav", "out.wav")) {
            assertThat(render.exitStatus()).isNotZero();
            assertThat(render.err()).contains("instance 0, Faulty", cause);
        }
        assertThat(folder.resolve("out.wav")).doesNotExist();
    }

    @Test
    void isolatedPluginsOfEachFormatGiveTheSameSamples() throws Exception {
        tool("sox -R -r 48000 -n -b 32 -e float in.wav synth 0.5 whitenoise vol 0.25");
        String board = """
                add http://drobilla.net/plugins/mda/Delay 0
                add ladspa:filter:lpf 1
                add dssi:less_trivial_synth 2
                param_set 0 feedback 0.5
                midi_send 2 144 60 100
                connect system:capture_1 effect_0:left_in
                connect effect_0:left_out effect_1:input
                connect effect_1:output system:playback_1
                connect effect_2:output system:playback_2
                """;
        render(board, "in.wav", "here.wav");
        render(board, "--isolate", "all", "in.wav", "there.wav");
        assertThat(samples("there.wav")).isEqualTo(samples("here.wav")).isNotEqualTo(new float[48_000]);
    }

    @Test
    void aMissingPluginIsRefusedOrWithPartialPassesTheDrySignal() throws Exception {
        tool("sox -R -r 48000 -n -b 32 -e float in.wav synth 1000s whitenoise vol 0.25");
        Files.writeString(Files.createDirectory(folder.resolve("song")).resolve("board.txt"), """
                add urn:example:gone 0
                add %s 1
                param_set 0 drive 3
                param_set 1 gain -2
                connect system:capture_1 effect_0:in
                connect effect_0:out effect_1:in
                connect effect_1:out system:playback_1
                """.formatted(
                        TestPlugins.uri("gain")));
        try (Launched strict = Launched.run(folder, "render", "--board", "song", "in.wav", "out.wav")) {
            assertThat(strict.exitStatus()).isOne();
            assertThat(strict.err()).contains("urn:example:gone", "partial");
        }
        assertThat(folder.resolve("out.wav")).doesNotExist();
        try (Launched partial = Launched.run(folder, "render", "--board", "song", "--partial", "in.wav", "out.wav")) {
            assertThat(partial.exitStatus()).as(partial.err()).isZero();
            assertThat(partial.err()).contains("urn:example:gone");
        }
        float[] expected = samples("in.wav");
        for (int i = 0; i < expected.length; i++) {
            expected[i] *= -2;
        }
        assertThat(samples("out.wav")).containsExactly(expected, within(1e-6f));
    }

    @Test
    void aSavedBoardRendersWithItsState() throws Exception {
        tool("sox -n -r 48000 -b 16 -D in.wav trim 0 0.1");
        try (Launched render = Launched.run(
                folder,
                "render",
                "--board",
                TestPlugins.ROOT.resolve("host-shell/src/test/boards/format-1").toAbsolutePath(),
                "in.wav",
                "out.wav")) {
            assertThat(render.exitStatus()).as(render.err()).isZero();
        }
        assertThat(samples("out.wav")).containsOnly(0.25f);
    }

    /**
     * Compares a render with the output of applyplugin. That scales by 32767.5 and truncates, so the last of the 16
     * bits can differ.
     */
    @ParameterizedTest
    @CsvSource({
        "amp,amp_mono,input,output,gain 0.7",
        "filter,lpf,input,output,cutoff_frequency__hz_ 800",
        "cmt,delay_0.1s,input,output,delay__seconds_ 0.01 dry_wet_balance 0.4",
        "delay_1898,delay_l,input,output,max_delay__s_ 0.2 delay_time__s_ 0.1",
        "foverdrive_1196,foverdrive,input,output,drive_level 2",
        "caps,Spice,in,out,lo_f__hz_ 200 lo_compress 0.5 lo_gain 0.2 lo_vol__db_ 0 hi_f__hz_ 1000 hi_gain 0.2 hi_vol__db_ 0"
    })
    void givesTheSameSamplesAsApplyplugin(String library, String label, String in, String out, String settings)
            throws Exception {
        tool("sox -R -r 44100 -n -b 16 in.wav synth 20011s whitenoise vol 0.3");
        String[] words = settings.split(" ");
        tool("applyplugin in.wav theirs.wav /usr/lib/ladspa/" + library + ".so " + label + " "
                + settings.replaceAll("\\S+ (\\S+)", "$1"));
        String board =
                "add ladspa:" + library + ":" + label + " 0\nparams_flush 0 0 " + words.length / 2 + " " + settings;
        render(
                board + THROUGH.replace(":in", ":" + in).replace(":out", ":" + out),
                "--period",
                2048,
                "in.wav",
                "ours.wav");
        assertThat(samples("ours.wav"))
                .isNotEqualTo(samples("in.wav"))
                .containsExactly(samples("theirs.wav"), within(1.01f / 32768));
    }

    @ParameterizedTest
    @CsvSource({"wav,-b 16", "wav,-b 32 -e float", "flac,-b 24", "aiff,-b 16"})
    void givesTheSameSamplesAsLv2apply(String type, String format) throws Exception {
        tool("sox -R -r 44100 -n " + format + " in." + type + " synth 20011s whitenoise vol 0.5");
        tool("lv2apply -i in." + type + " -o theirs." + type + " -c gain -3.3 " + AMP);
        render("add " + AMP + " 0\nparam_set 0 gain -3.3" + THROUGH, "in." + type, "ours." + type);
        assertThat(samples("ours." + type)).hasSize(20_011).isEqualTo(samples("theirs." + type));
        for (String property : List.of("-r", "-b", "-e", "-t")) {
            assertThat(tool("soxi " + property + " ours." + type)).isEqualTo(tool("soxi " + property + " in." + type));
        }
    }

    @Test
    void routesChannelsCompensatesLatencyFromTheFirstFrameAndAddsATail() throws Exception {
        tool("sox -R -r 48000 -c 2 -n -b 32 -e float in.wav synth 1000s whitenoise sine 500 vol 0.25");
        String said = render(
                "add " + TestPlugins.uri("delay") + " 0\nparam_set 0 frames 300\nconnect system:capture_1 effect_0:in\n"
                        + "connect effect_0:out mod-monitor:in_3\nconnect system:capture_2 system:playback_3\n"
                        + "connect system:capture_2 system:playback_1",
                "--tail",
                "0.01",
                "in.wav",
                "out.wav");
        float[] in = Arrays.copyOf(samples("in.wav"), 2 * 1480);
        float[] out = samples("out.wav");
        assertThat(out).hasSize(3 * 1480);
        for (int i = 0; i < 1480; i++) {
            assertThat(out[3 * i]).isEqualTo(in[2 * i + 1]);
            assertThat(out[3 * i + 1]).isZero();
            assertThat(out[3 * i + 2])
                    .isCloseTo(i < 300 ? 0 : in[2 * (i - 300)] + in[2 * (i - 300) + 1], within(1e-6f));
        }
        assertThat(said).contains("delays the sound by 300 frames");
    }

    @Test
    void playsAMidiFileOnTheExactFrameIntoAPluginThatLoadsItsSampleInAWorker() throws Exception {
        tool("sox -r 48000 -n -b 32 -e float in.wav trim 0 1");
        tool("sox -r 48000 -n -b 32 -e float dc.wav synth 100s square 1 vol 0.5");
        Sequence sequence = new Sequence(Sequence.PPQ, 480);
        Track track = sequence.createTrack();
        track.add(new MidiEvent(
                new MetaMessage(0x51, new byte[] {0x03, (byte) 0xD0, (byte) 0x90}, 3), 480)); // twice as fast
        track.add(new MidiEvent(new ShortMessage(ShortMessage.NOTE_ON, 60, 100), 960));
        MidiSystem.write(sequence, 1, folder.resolve("song.mid").toFile());
        String sampler = "urn:pedalhost:test:sampler";
        render(
                "add " + sampler + " 0\npatch_set 0 " + sampler
                        + "#sample dc.wav\nconnect effect_0:out system:playback_1",
                "--midi",
                "song.mid",
                "in.wav",
                "out.wav");
        float[] out = samples("out.wav");
        assertThat(IntStream.range(0, out.length).filter(i -> out[i] > 0.4f))
                .containsExactlyElementsOf(
                        IntStream.range(36_000, 36_100).boxed().toList());
    }

    /** Writes a MIDI file in a RIFF wrapper. Its one note starts at 0.25 s, in running status after a meta event. */
    private void writeSong(int missingBytes) throws IOException {
        byte[] song = HexFormat.of()
                .parseHex("5249464630000000524d49446461746124000000" + "4d546864000000060000000100644d54726b0000000e"
                        + "32903b00" + "00ff0100" + "003c64" + "00ff2f");
        Files.write(folder.resolve("song.rmi"), Arrays.copyOf(song, song.length - missingBytes));
    }

    @Test
    void aSynthNeedsOnlyATailButNeverRendersSilenceFromAFlawedFile() throws Exception {
        tool("sox -r 48000 -n -b 32 -e float in.wav trim 0 0");
        tool("sox -r 48000 -n -b 32 -e float dc.wav synth 100s square 1 vol 0.5");
        String sampler = "urn:pedalhost:test:sampler";
        String board = "add " + sampler + " 0\npatch_set 0 " + sampler
                + "#sample dc.wav\nconnect effect_0:out system:playback_1";
        writeSong(6);
        assertFails("song.rmi is cut off", board, "--midi", "song.rmi", "dc.wav", "out.wav");
        writeSong(0);
        assertFails("ends before 1 of the notes in song.rmi", board, "--midi", "song.rmi", "dc.wav", "out.wav");
        assertThat(folder.resolve("out.wav")).doesNotExist();
        assertThat(render(board, "--midi", "song.rmi", "--tail", "0.5", "in.wav", "out.wav"))
                .contains("in.wav holds no sound");
        float[] out = samples("out.wav");
        assertThat(IntStream.range(0, out.length).filter(i -> out[i] > 0.4f))
                .containsExactlyElementsOf(
                        IntStream.range(12_000, 12_100).boxed().toList());
    }

    @Test
    void slowWorkIsDoneInStep() throws Exception {
        tool("sox -r 48000 -n -b 32 -e float in.wav trim 0 600s");
        render(
                "add " + TestPlugins.uri("worker")
                        + " 0\nparam_set 0 request 0.25\nconnect effect_0:out system:playback_1",
                "in.wav",
                "out.wav");
        assertThat(Arrays.copyOfRange(samples("out.wav"), 255, 258)).containsExactly(0, 0.5f, 0.5f);
    }

    @Test
    void clipsInsteadOfWrappingAndSaysSo() throws Exception {
        tool("sox -D -r 48000 -n -b 16 in.wav synth 100s square 1 vol 0.5");
        assertThat(render("add " + AMP + " 0\nparam_set 0 gain 12" + THROUGH, "in.wav", "out.wav"))
                .contains("100 samples");
        assertThat(samples("out.wav")).containsOnly(32_767 / 32_768f);
    }

    @Test
    void aFailureNamesItsCauseAndLeavesTheOldOutput() throws Exception {
        tool("sox -r 48000 -n -b 32 -e float in.wav trim 0 100s");
        Files.writeString(folder.resolve("out.flac"), "old");
        String board = "add " + AMP + " 0" + THROUGH;
        assertFails(
                "out.flac cannot hold the board's 9 channels",
                board + "connect effect_0:out system:playback_9",
                "in.wav",
                "out.flac");
        assertFails("cannot write the format of out.m4a", "a board that is never read", "in.wav", "out.m4a");
        assertFails("connects nothing to system:playback_N", "add " + AMP + " 0", "in.wav", "out.flac");
        assertFails(
                "board.txt:4: there is no port effect_0:uot; did you mean 'effect_0:out'?",
                board + "connect effect_0:uot system:playback_2",
                "in.wav",
                "out.flac");
        assertFails("cannot read board.txt", board, "board.txt", "out.flac");
        assertFails("in.wav is no standard MIDI file", board, "--midi", "in.wav", "in.wav", "out.flac");
        assertFails("decimal comma", board, "--tail", "1,5", "in.wav", "out.flac");
        assertThat(folder.resolve("out.flac")).hasContent("old");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.wav", "out.flac", "board.txt");
    }

    /** A limit on the size of files stands in for a full disk. */
    @ParameterizedTest
    @ValueSource(strings = {"out.wav", "out.flac", "out.ogg", "out.opus", "out.mp3"})
    void aFullDiskFailsTheRender(String out) throws Exception {
        tool("sox -R -r 48000 -n -b 16 in.wav synth 3 whitenoise vol 0.5");
        Files.writeString(folder.resolve("board.txt"), "connect system:capture_1 system:playback_1");
        String script = "ulimit -f 12; exec \"$0\" render --board board.txt in.wav " + out;
        try (Launched render = new Launched(folder, Map.of(), List.of("bash", "-c", script, Launched.LAUNCHER))) {
            assertThat(render.exitStatus()).isOne();
            assertThat(render.err()).contains("pedalhost: cannot write", out);
        }
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.wav", "board.txt");
    }

    private void assertFails(String text, String board, Object... arguments) throws IOException {
        try (Launched render = start(board, arguments)) {
            render.assertFailedWith(text);
        }
    }
}
