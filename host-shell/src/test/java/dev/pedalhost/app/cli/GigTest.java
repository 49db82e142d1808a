package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays a gig with Debian's plugins from a MIDI foot controller alone, and checks the audio and the controller's lights. */
@ParameterizedClass
@ValueSource(strings = {"clients", "graph"})
class GigTest extends ProgramFixture {
    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";
    private static final String DELAY = "http://gareus.org/oss/lv2/nodelay";
    private static final float GUITAR = 0.25f;

    // The controllers that the foot controller sends, in hexadecimal.
    private static final String VOLUME = "07";
    private static final String TUNER = "50";
    private static final String NEXT_SONG = "51";
    private static final String NEXT_SNAPSHOT = "52";
    private static final String TAP = "53";
    private static final String BOOST = "54";

    @Parameter
    String engine;

    private void powerUp() {
        start("--engine", engine, "--state-dir", "state", "--boards", "boards");
        JACK.probe().play(1, Sound.tone(GUITAR));
        host.obey(
                "connect gen:midi mod-host:midi_in",
                "connect mod-monitor:out_1 meter:in_1",
                "connect mod-host:midi_out meter:midi");
    }

    private void saveSong(String name, String plugin, String... more) {
        host.obey(
                "remove -1",
                "add " + plugin + " 0",
                "connect gen:out_1 effect_0:in",
                "connect effect_0:out mod-monitor:in_1");
        host.obey(more);
        host.obey("board_save boards/" + name);
    }

    private void prepareAtHome() throws IOException {
        Files.createDirectory(folder.resolve("boards"));
        Path quiet = ImpulseFile.write(folder.resolve("quiet.wav"), new float[] {0.25f, 0, 0, 0});
        Path loud = ImpulseFile.write(folder.resolve("loud.wav"), new float[] {0.75f, 0, 0, 0});
        saveSong(
                "opener",
                AMP,
                "param_set 0 gain 6.0206",
                "bypass 0 1",
                "midi_map 0 :bypass 0 84 0 1",
                "midi_mode 0 :bypass toggle");
        saveSong(
                "ballad",
                Convolver.URI,
                "snapshot_patch Verse 0 " + Convolver.IMPULSE + " " + quiet,
                "snapshot_patch Solo 0 " + Convolver.IMPULSE + " " + loud,
                "snapshot_midi Solo \"c1 09\"");
        saveSong("encore", DELAY, "param_set 0 report_latency 0", "tempo_sync 0 delay 1/4 ms");
        Files.delete(quiet);
        Files.delete(loud);
        host.obey(
                "setlist_new gig.txt",
                "setlist_set 0 opener",
                "setlist_set 1 ballad Verse",
                "setlist_set 2 encore",
                "setlist_midi 2 \"c1 03\"",
                "tuner_input gen:out_1",
                "midi_map 9995 :volume 0 7 -20 0",
                "midi_map 9995 :tuner 0 80 0 1",
                "midi_mode 9995 :tuner toggle",
                "midi_map 9995 :next_board 0 81 0 1",
                "midi_map 9995 :next_snapshot 0 82 0 1",
                "midi_map 9995 :tap 0 83 0 1",
                "setlist_select 0");
    }

    private static void step(String controller) {
        JACK.probe().send("b0 " + controller + " 7f");
        JACK.probe().send("b0 " + controller + " 00");
    }

    private static void awaitGain(double gain) {
        eventually(() -> assertThat(new Sound(JACK.probe().record(1024).first()).peak())
                .isCloseTo(gain * GUITAR, within(GUITAR * gain / 100)));
    }

    /** Waits until the latest message that begins in this way has this value. */
    private static void awaitSent(String beginning, String value) {
        eventually(() -> assertThat(JACK.probe().receivedMidi().stream()
                        .map(Probe.ReceivedMidi::bytes)
                        .filter(bytes -> bytes.startsWith(beginning)))
                .last()
                .isEqualTo(beginning + " " + value));
    }

    @Test
    void threeSongsWithARestartInTheSecond() throws Exception {
        powerUp();
        prepareAtHome();
        awaitGain(1);

        step(TUNER);
        awaitSent("b0 " + TUNER, "7f");
        awaitGain(0);
        eventually(() -> assertThat(host.send("tuner_get")).contains("\"note\":\"F#4\""));
        step(TUNER);
        awaitSent("b0 " + TUNER, "00");
        awaitGain(1);

        step(BOOST);
        awaitSent("b0 " + BOOST, "7f");
        awaitGain(2);

        step(NEXT_SONG);
        awaitGain(0.25 * Convolver.GAIN);
        step(NEXT_SNAPSHOT);
        awaitSent("c1", "09");
        awaitGain(0.75 * Convolver.GAIN);
        JACK.probe().send("b0 " + VOLUME + " 00");
        awaitGain(0.075 * Convolver.GAIN);

        host.process.destroy();
        assertThat(host.exitStatus()).isZero();
        powerUp();
        awaitGain(0.075 * Convolver.GAIN);
        awaitSent("b0 " + VOLUME, "00");
        JACK.probe().send("b0 " + VOLUME + " 7f");

        step(NEXT_SONG);
        awaitSent("c1", "03");
        awaitGain(1);
        tapAndHearTheDelay();

        JACK.probe().send("c0 00");
        awaitSent("b0 " + BOOST, "00");
        awaitGain(1);
    }

    /** The delay's control counts frames, so it is set to as many frames as a beat has milliseconds. */
    private void tapAndHearTheDelay() {
        for (int i = 0; i < 4; i++) {
            step(TAP);
            JACK.probe().settle(JackRig.RATE / JackRig.PERIOD * 2 / 3);
        }
        float tempo = Float.parseFloat(host.send("param_get 9995 :bpm").substring("resp 0 ".length()));
        assertThat(tempo).isLessThan(100);
        float[] noise = Probe.noise(1);
        JACK.probe().play(1, noise);
        int frames = (int) (60_000 / tempo);
        eventually(() -> {
            Probe.Recording heard = JACK.probe().record(1024);
            assertThat(IntStream.rangeClosed(frames - 1, frames + 1))
                    .anyMatch(delay -> Arrays.equals(heard.first(), heard.played(noise, delay)));
        });
        JACK.probe().play(1, Sound.tone(GUITAR));
    }
}
