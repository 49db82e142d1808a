package dev.pedalhost.core.board;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.Host;
import dev.pedalhost.core.HostService;
import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.jack.JackPort;
import dev.pedalhost.core.audio.jack.StandInDevices;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests connections to MIDI devices that are pulled and plugged in again, each time under the next port number. */
class DeviceCablesTest extends OnBothEngines {
    private static final String KEYS = "midi-capture:Keys MIDI 1";
    private static final String SYNTH = "midi-playback:Synth MIDI 1";
    private static final String IN = "effect_0:in";

    @TempDir
    Path folder;

    private StandInDevices devices;

    @BeforeEach
    void startDriver() {
        devices = new StandInDevices(1);
        test.add("octave", 0);
    }

    @AfterEach
    void stopDriver() {
        devices.close();
    }

    private List<String> saved() {
        return test.host.boardStore().text().stream()
                .filter(line -> line.startsWith("connect"))
                .map(line -> line.substring("connect ".length()).replace("\"", ""))
                .toList();
    }

    private List<String> peersOf(String port) {
        return test.host.exclusively(() -> test.host.driver().patchbay().peers(port));
    }

    private void awaitPeers(String port, String... peers) {
        eventually(() -> assertThat(peersOf(port)).containsExactlyInAnyOrder(peers));
    }

    private String inJack(String port) {
        return engine == EngineKind.GRAPH ? "pedalhost:" + port : port;
    }

    /** Plugs in a keyboard, and returns once the host has done all that it does for a new port. */
    private JackPort plugKeys(int number) {
        JackPort keys = devices.plug("Keys", true);
        eventually(() -> assertThat(peersOf(Patchbay.MIDI_IN)).contains("system_midi:capture_" + number));
        probe.settle();
        return keys;
    }

    @Test
    void aCableOutlastsAReplugAndTheNotesOfAPulledKeyboardEnd() {
        JackPort keys = plugKeys(1);
        JackPort synth = devices.plug("Synth", false);
        test.connect("system_midi:capture_1", IN, "effect_0:out", "meter:midi");
        probe.setConnected(inJack("effect_0:out"), "system_midi:playback_2", true);
        test.connect(Patchbay.MIDI_OUT, "midi-playback:synth");
        test.awaitEvent(new HostEvent.ConnectionChanged(Patchbay.MIDI_OUT, "system_midi:playback_2", true));
        awaitPeers("system_midi:playback_2", "effect_0:out", Patchbay.MIDI_OUT);
        devices.hold(keys, 0x3c);
        eventually(() -> assertThat(probe.receivedMidi()).isNotEmpty());
        keys.close();
        synth.close();
        eventually(() -> assertThat(probe.receivedMidi())
                .last()
                .extracting(Probe.ReceivedMidi::bytes)
                .isEqualTo("80 48 40"));
        eventually(
                () -> assertThat(test.warnings()).anyMatch(text -> text.contains("'Keys MIDI 1' is not plugged in")));
        assertThat(test.host.boards().absentPorts()).containsExactly(KEYS, SYNTH);
        List<String> cables = List.of(
                KEYS + " " + IN, "mod-host:midi_out " + SYNTH, "effect_0:out meter:midi", "effect_0:out " + SYNTH);
        assertThat(saved()).isEqualTo(cables);

        devices.plug("Other", true);
        plugKeys(4);
        devices.plug("Synth", false);
        awaitPeers(IN, "system_midi:capture_4");
        awaitPeers("system_midi:playback_5", "effect_0:out", Patchbay.MIDI_OUT);
        assertThat(test.host.boards().absentPorts()).isEmpty();
        assertThat(saved()).isEqualTo(cables);
    }

    @Test
    void aBoardWithAPortNumberPlaysAndThenKnowsTheDevice() throws IOException {
        Files.write(
                folder.resolve("board.txt"),
                List.of("add " + TestPlugins.uri("octave") + " 0", "connect system_midi:capture_1 " + IN));
        test.host.boardStore().load(folder, Tolerance.STRICT);
        assertThat(saved()).containsExactly("system_midi:capture_1 " + IN);
        JackPort keys = plugKeys(1);
        awaitPeers(IN, "system_midi:capture_1");
        keys.close();
        eventually(() -> assertThat(test.host.boards().absentPorts()).containsExactly(KEYS));
        assertThat(saved()).containsExactly(KEYS + " " + IN);
        plugKeys(2);
        awaitPeers(IN, "system_midi:capture_2");
    }

    @Test
    void aCableThatIsCutStaysCutWhoeverCutsIt() {
        List.of(1, 2, 3, 4, 5).forEach(number -> test.add("octave", number));
        JackPort keys = plugKeys(1);
        List.of(0, 1, 2, 3, 4, 5).forEach(number -> test.connect(KEYS, "effect_" + number + ":in"));
        test.host.boardStore().save(folder);
        test.host.boardStore().load(folder, Tolerance.STRICT);
        test.host.connections().disconnect("system_midi:capture_1", "effect_1:in");
        probe.setConnected("system_midi:capture_1", inJack("effect_2:in"), false);
        // A cut just before a pull cannot be told from the pull.
        probe.settle(JackRig.RATE / JackRig.PERIOD / 2);
        keys.close();
        eventually(() -> assertThat(saved()).hasSize(4));
        test.host.connections().disconnect("effect_3:in", "midi-capture:keys midi 1");
        test.host.connections().disconnectAll("effect_4:in");
        test.host.rack().get(5).setActive(false);
        test.host.rack().get(5).setActive(true);
        assertThatThrownBy(() -> test.connect(KEYS, "effect_3:in")).hasMessageContaining("is not plugged in");
        plugKeys(2);
        awaitPeers("system_midi:capture_2", Patchbay.MIDI_IN, IN);
        assertThat(saved()).containsExactly(KEYS + " " + IN);
    }

    @Test
    void twoDevicesOfOneKindKeepTheirOwnCables() {
        test.add("octave", 1);
        JackPort first = plugKeys(1);
        plugKeys(2);
        test.connect("system_midi:capture_1", IN, "system_midi:capture_2", "effect_1:in");
        assertThat(saved()).containsExactly(KEYS + " " + IN, KEYS + " #2 effect_1:in");
        first.close();
        test.host.boardStore().save(folder);
        test.host.boardStore().load(folder, Tolerance.STRICT);
        assertThat(test.host.boards().absentPorts()).containsExactly(KEYS);
        awaitPeers("effect_1:in", "system_midi:capture_2");
        plugKeys(3);
        awaitPeers(IN, "system_midi:capture_3");
        awaitPeers("effect_1:in", "system_midi:capture_2");
    }

    @Test
    void theNextBoardWaitsOnlyForTheCablesThatServeEveryBoard() throws IOException {
        JackPort keys = plugKeys(1);
        JackPort synth = devices.plug("Synth", false);
        test.connect(KEYS, IN, Patchbay.MIDI_THRU, SYNTH, Patchbay.MIDI_OUT, SYNTH);
        assertThat(saved()).hasSize(3);
        keys.close();
        synth.close();
        Files.write(folder.resolve("board.txt"), List.of("add " + TestPlugins.uri("octave") + " 0"));
        test.host.boardStore().load(folder, Tolerance.STRICT);
        assertThat(saved()).containsExactly("mod-host:midi_out " + SYNTH);
    }

    @Test
    void aCableOutlastsARestartOfJack() throws Exception {
        test.close();
        try (HostService service = HostService.reconnecting(() -> (test = new TestHost(engine)).host)) {
            Host first = service.host();
            test.add("octave", 0);
            plugKeys(1);
            test.connect("system_midi:capture_1", IN);
            JACK.stopServerFirst();
            try {
                test.awaitEvent(new HostEvent.ServerGone());
                assertThat(saved()).containsExactly(KEYS + " " + IN);
            } finally {
                JACK.start(JackRig.RATE, JackRig.PERIOD);
            }
            eventually(() -> assertThat(service.host()).isNotSameAs(first));
            devices = new StandInDevices(7);
            devices.plug("Keys", true);
            awaitPeers(IN, "system_midi:capture_7");
        }
    }
}
