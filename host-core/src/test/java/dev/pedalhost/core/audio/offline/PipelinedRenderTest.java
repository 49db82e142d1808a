package dev.pedalhost.core.audio.offline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.Renderer;
import dev.pedalhost.core.board.Tolerance;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.rig.Sound;
import dev.pedalhost.rig.TestPlugins;
import dev.pedalhost.rig.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares a render on several threads with one on a single thread, through Debian's plugins. */
class PipelinedRenderTest {
    /**
     * Heavy test plugins force cuts into a chain, and a MIDI file moves their load so that the cuts move too. Behind the
     * cuts are controls and a tempo that the file moves, a synth that it plays, a control that follows CV, a loop, and a
     * path from the input.
     */
    private static final String BOARD = """
            add %1$s 0
            add http://guitarix.sourceforge.net/plugins/gxts9#ts9sim 1
            add %1$s 2
            add http://calf.sourceforge.net/plugins/VintageDelay 3
            add %1$s 4
            add http://lv2plug.in/plugins/eg-amp 5
            add %1$s 6
            add http://drobilla.net/plugins/mda/Overdrive 7
            add http://lv2plug.in/plugins/eg-midigate 8
            add http://drobilla.net/plugins/blop/sawtooth 9
            add http://lv2plug.in/plugins/eg-amp 10
            param_set 0 microseconds 400
            param_set 2 microseconds 400
            param_set 4 microseconds 400
            param_set 3 timing 3
            param_set 3 subdiv 16
            param_set 9 freq 7
            param_set 10 gain -12
            connect system:capture_1 effect_0:in
            connect effect_0:out effect_1:in
            connect effect_1:out effect_2:in
            connect effect_2:out effect_3:in_l
            connect effect_3:out_l effect_4:in
            connect effect_4:out effect_5:in
            connect effect_5:out effect_6:in
            connect effect_6:out effect_7:left_in
            connect system:capture_1 effect_7:right_in
            connect effect_7:left_out effect_8:in
            connect effect_7:left_out effect_10:in
            connect effect_10:out effect_7:right_in
            connect system:midi_capture_1 effect_8:control
            connect effect_8:out system:playback_1
            connect effect_7:right_out system:playback_2
            connect effect_1:out system:playback_3
            midi_map 0 microseconds 0 1 0 1200
            midi_map 6 microseconds 0 1 1200 0
            midi_map 5 gain 0 2 -12 0
            midi_map 7 :bypass 0 3 0 1
            midi_map 9995 :bpm 0 4 60 240
            cv_map 7 drive effect_9:out 0 1 b
            """.formatted(TestPlugins.uri("burn"));

    @TempDir
    Path folder;

    private final List<List<Integer>> stagesSeen = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({"2,256,100003", "4,256,98304", "3,500,131000"})
    void theSamplesAndTheLengthAreThoseOfOneThread(int threads, int period, int frames) throws Exception {
        Tools.run(folder, "sox -R -r 48000 -n -b 32 -e float in.wav synth " + frames + "s whitenoise vol 0.1");
        Files.writeString(Files.createDirectory(folder.resolve("board")).resolve("board.txt"), BOARD);
        writeSong();
        float[] alone = render(1, period);
        assertThat(alone).hasSize(3 * (frames + 1000));
        assertThat(new Sound(alone).peak()).isGreaterThan(0.05);
        stagesSeen.clear();
        assertThat(render(threads, period)).isEqualTo(alone);
        assertThat(stagesSeen.stream().filter(stages -> stages.get(7) > 1).distinct())
                .hasSizeGreaterThan(1);
    }

    @Test
    void soAreThoseOfABoardWhoseLatencyChangesBesideADryPath() throws Exception {
        Tools.run(folder, "sox -R -r 48000 -n -b 32 -e float in.wav synth 2 whitenoise vol 0.1");
        Files.writeString(Files.createDirectory(folder.resolve("board")).resolve("board.txt"), """
                add %1$s 0
                add http://lsp-plug.in/plugins/lv2/limiter_mono 1
                add %2$s 2
                add %1$s 3
                param_set 0 microseconds 200
                param_set 3 microseconds 200
                connect system:capture_1 effect_0:in
                connect effect_0:out effect_1:in
                connect effect_1:out effect_2:in
                connect effect_2:out effect_3:in
                connect effect_3:out system:playback_1
                connect system:capture_1 system:playback_1
                midi_map 2 :bypass 0 3 0 1
                """.formatted(
                        TestPlugins.uri("burn"), TestPlugins.uri("delay")));
        writeSong();
        assertThat(render(4, 256)).isEqualTo(render(1, 256));
    }

    /** Writes an event every 4 ms, so that most cycles have one, and moves the load after a second. */
    private void writeSong() throws Exception {
        Sequence sequence = new Sequence(Sequence.PPQ, 500);
        Track track = sequence.createTrack();
        Random random = new Random(1);
        for (int millis = 0; millis < 2000; millis += 4) {
            int kind = random.nextInt(5);
            ShortMessage message = kind < 3
                    ? new ShortMessage(ShortMessage.CONTROL_CHANGE, 2 + kind, random.nextInt(128))
                    : new ShortMessage(kind == 3 ? ShortMessage.NOTE_ON : ShortMessage.NOTE_OFF, 60, 100);
            track.add(new MidiEvent(message, millis));
        }
        track.add(new MidiEvent(new ShortMessage(ShortMessage.CONTROL_CHANGE, 1, 127), 0));
        track.add(new MidiEvent(new ShortMessage(ShortMessage.CONTROL_CHANGE, 1, 0), 1000));
        MidiSystem.write(sequence, 1, folder.resolve("song.mid").toFile());
    }

    private float[] render(int threads, int period) throws Exception {
        try (SoundInput input = SoundInput.open(folder.resolve("in.wav"));
                Host host = Host.open(
                        HostOptions.on(new PluginPaths(Map.of("LV2", TestPlugins.PATH))),
                        context -> new OfflineDriver(context, 48_000, period, 1, threads),
                        (event, requester) -> {})) {
            host.boardStore().load(folder.resolve("board"), Tolerance.STRICT);
            new Renderer(host, input, MidiFile.read(folder.resolve("song.mid"), 48_000))
                    .render(
                            new SoundOutput(folder.resolve("out.wav"), input),
                            1000,
                            share -> stagesSeen.add(host.rack().instances().stream()
                                    .map(Instance::stage)
                                    .toList()));
        }
        return Tools.samples(folder, "out.wav");
    }
}
