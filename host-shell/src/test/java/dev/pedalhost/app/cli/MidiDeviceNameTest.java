package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import dev.pedalhost.core.audio.jack.JackClient;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.rig.JackRig;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests ports that are named by their device. A JACK client with jackd's names and aliases stands in for its driver. */
class MidiDeviceNameTest extends ProgramFixture {
    private static final String KEYS = "midi-capture:Stage Keys MIDI 1";

    /** Activates a client with a process callback that only returns 0, since JACK would wait in vain for one without. */
    private static void activate(JackClient client) {
        Function callback = NativeLibrary.getProcess().getFunction("sched_yield");
        NativeLibrary.getInstance("libjack.so.0")
                .getFunction("jack_set_process_callback")
                .invokeInt(new Object[] {client.borrow(), callback, null});
        client.setActive(true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"clients", "graph"})
    void aBoardFindsItsDeviceWhenItIsPluggedInAndAgainUnderAnotherNumber(String engine) throws IOException {
        writeBoard("b", "add http://lv2plug.in/plugins/eg-fifths 0", "connect \"" + KEYS + "\" effect_0:in");
        start("--engine", engine, "--board", "b");
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        try (JackClient driver = JackClient.open("system_midi", true)) {
            activate(driver);
            driver.register("capture_1", PortType.MIDI, false).setAlias("alsa_pcm:Other/midi_playback_1");
            for (String name : List.of("capture_2", "capture_3")) {
                eventually(() -> assertThat(status("absent_ports").toString()).contains(KEYS));
                try (JackPort port = driver.register(name, PortType.MIDI, false)) {
                    port.setAlias("alsa_pcm:Stage-Keys/midi_playback_1");
                    eventually(() -> assertThat(host.send("connection_list"))
                            .contains("{\"source\":\"system_midi:" + name + "\",\"destination\":\"effect_0:in\"}")
                            .doesNotContain("system_midi:capture_1"));
                }
            }

            // A port that takes the place of one in the other direction within a cycle sends libjack into an endless
            // loop.
            JACK.probe().settle();
            driver.register("playback_1", PortType.MIDI, true).setAlias("Stage-Keys:midi/capture_1");
            host.obey("connect effect_0:out \"midi-playback:Stage Keys\"");
            assertThat(host.send("connection_list")).contains("system_midi:playback_1");
            host.obey("disconnect effect_0:out \"midi-playback:Stage Keys\"");
            assertThat(host.send("connection_list")).doesNotContain("system_midi:playback_1");
            assertThat(refusalOf("connect effect_0:out midi-playback:Other")).contains("no port midi-playback:Other");
        }
    }
}
