package dev.pedalhost.embed;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Tests the tasks of a program that embeds the host, using only the public API and Debian's plugins, on both engines.
 */
@ParameterizedClass
@EnumSource(PedalhostBuilder.EngineType.class)
@Timeout(120)
class PedalBuildingTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final String AMP = "http://lv2plug.in/plugins/eg-amp";
    private static final String PARAMS = "http://lv2plug.in/plugins/eg-params";
    private static final String GAIN = TestPlugins.uri("gain");

    @Parameter
    PedalhostBuilder.EngineType engine;

    @TempDir
    Path folder;

    /** Records each call to the listener, as the method's name and its arguments. */
    private final List<String> heard = new CopyOnWriteArrayList<>();

    private Pedalhost host;

    private PedalhostBuilder builder() {
        Object listener = Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Pedalhost.Listener.class},
                (proxy, method, arguments) ->
                        heard.add(method.getName() + (arguments == null ? "" : List.of(arguments))));
        return Pedalhost.builder()
                .engine(engine)
                .listener((Pedalhost.Listener) listener)
                .pluginPath(PedalhostBuilder.PluginFormat.LV2, TestPlugins.PATH);
    }

    @BeforeEach
    void open() {
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        host = builder().open();
        JACK.probe().play(1, 0.25f);
    }

    @AfterEach
    void close() {
        host.close();
    }

    private Pedal insert(String uri, String in, String out) {
        Pedal pedal = host.add(uri);
        host.connect("gen:out_1", pedal.port(in));
        host.connect(pedal.port(out), "meter:in_1");
        return pedal;
    }

    private void awaitCall(String call) {
        eventually(() -> assertThat(heard).contains(call));
    }

    private static void awaitLevel(float level) {
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(level, within(1e-4f)));
    }

    private static void assertFails(PedalhostException.Code code, Runnable request) {
        assertThatThrownBy(request::run)
                .isInstanceOfSatisfying(
                        PedalhostException.class,
                        e -> assertThat(e.code()).as(e.getMessage()).isEqualTo(code));
    }

    @Test
    void theEngineAndThePluginPathsAreChosen() throws IOException {
        host.close();
        host = builder()
                .pluginPath(PedalhostBuilder.PluginFormat.LV2, List.of(TestPlugins.WORKING))
                .pluginPath(PedalhostBuilder.PluginFormat.LADSPA, List.of())
                .pluginPath(PedalhostBuilder.PluginFormat.DSSI, List.of(TestPlugins.DSSI))
                .pluginPath(PedalhostBuilder.PluginFormat.CLAP, List.of(TestPlugins.CLAP))
                .open();
        assertThat(host.plugins()).containsEntry(GAIN, "Gain");
        assertThat(host.plugins().keySet())
                .anyMatch(uri -> uri.startsWith("dssi:organ"))
                .noneMatch(uri -> uri.startsWith("http") || uri.contains("hexter") || uri.contains("caps"));
        assertFails(PedalhostException.Code.NO_SUCH_PLUGIN, () -> host.add("ladspa:amp"));
        insert(GAIN, "in", "out");
        assertThat(JACK.tool("jack_lsp").lines())
                .contains(engine == PedalhostBuilder.EngineType.GRAPH ? "pedalhost:effect_0:in" : "effect_0:in");
        assertThat(host.add("clap:organ").text("volume")).isEqualTo("50 of 100");
    }

    @Test
    void aPedalIsIsolatedOnRequestOrWithAllOthers() {
        Pedal gain = insert(GAIN, "in", "out");
        assertThat(gain.isIsolated()).isFalse();
        gain.setIsolated(true);
        assertThat(gain.isIsolated()).isTrue();
        host.close();
        host = builder().isolateAll(true).open();
        assertThat(host.add(GAIN).isIsolated()).isTrue();
    }

    @Test
    void aPluginIsDescribedWithItsRangesAndUnits() {
        PluginDescription amp = host.describe(AMP);
        assertThat(amp.ports())
                .extracting(PortDescription::symbol, PortDescription::kind, PortDescription::isInput)
                .containsExactly(
                        tuple("gain", PortDescription.Kind.CONTROL, true),
                        tuple("in", PortDescription.Kind.AUDIO, true),
                        tuple("out", PortDescription.Kind.AUDIO, false));
        PortDescription gain = amp.ports().get(0);
        assertThat(List.of(gain.minimum(), gain.maximum(), gain.defaultValue(), gain.unit()))
                .containsExactly(-90f, 24f, 0f, "dB");
        assertThat(gain.scalePoints()).containsKeys(-10f, -5f, 0f, 5f);
    }

    @Test
    void aTunerIsReadAndWatched() {
        float[] second = new float[JackRig.RATE];
        for (int i = 0; i < second.length; i++) {
            second[i] = (float) (0.5 * Math.sin(2 * Math.PI * 110 * i / JackRig.RATE));
        }
        JACK.probe().play(1, second);
        Pedal tuner = insert("http://gareus.org/oss/lv2/tuna#one", "in", "out");
        tuner.watchOutput("note", true);
        eventually(() -> assertThat(tuner.output("freq_out")).isCloseTo(110, within(0.2f)));
        awaitCall("outputChanged[0, note, 9.0]");
    }

    @Test
    void anImpulseResponseIsHeardAndComesBackWithItsBoard() throws Exception {
        Path impulse = ImpulseFile.write(folder.resolve("half ü.wav"), Arrays.copyOf(new float[] {0.5f}, 512));
        Pedal cabinet = insert(Convolver.URI, "in", "out");
        PropertyDescription file = cabinet.plugin().properties().get(0);
        assertThat(file.type()).isEqualTo(PropertyDescription.ValueType.FILE);
        assertFails(
                PedalhostException.Code.FILE_FAILED, () -> cabinet.setProperty(file.uri(), folder.resolve("none.wav")));
        cabinet.setProperty(file.uri(), impulse);
        awaitLevel(0.125f * Convolver.GAIN);
        host.boards().save(folder.resolve("cabinet"));
        host.boards().clear();
        Files.delete(impulse);
        awaitLevel(0);
        host.boards().load(folder.resolve("cabinet"));
        awaitLevel(0.125f * Convolver.GAIN);
    }

    @Test
    void propertiesAreSetAndReportedByType() {
        Pedal params = host.add(PARAMS);
        params.setProperty(PARAMS + "#string", "two \"words\"");
        params.setProperty(PARAMS + "#int", 7.9);
        heard.clear();
        params.requestProperty(PARAMS + "#string");
        params.requestProperty(PARAMS + "#int");
        awaitCall("textPropertyChanged[0, " + PARAMS + "#string, two \"words\"]");
        awaitCall("numberPropertyChanged[0, " + PARAMS + "#int, 7.0]");
        assertFails(PedalhostException.Code.INVALID, () -> params.setProperty(PARAMS + "#int", "7"));
    }

    @Test
    void presetsAreListedLoadedAndSaved() {
        Pedal detune = host.add("http://drobilla.net/plugins/mda/Detune");
        assertThat(detune.presets()).containsKey("http://drobilla.net/plugins/mda/presets#Detune-out-of-tune");
        Pedal amp = host.add(AMP);
        Map<String, Float> saved = new HashMap<>();
        for (float gain : new float[] {-6, 3}) {
            amp.set("gain", gain);
            saved.put(amp.savePreset("Gain \"" + gain + "\"", folder.resolve("my ü.lv2/gain " + gain + ".ttl")), gain);
        }
        saved.forEach((uri, gain) -> {
            assertThat(amp.presets()).containsEntry(uri, "Gain \"" + gain + "\"");
            amp.set("gain", 0);
            amp.loadPreset(uri);
            assertThat(amp.get("gain")).isEqualTo(gain);
        });
        Pedal older = host.add("ladspa:amp");
        older.set("gain", 2);
        String uri = older.savePreset("Twice", folder.resolve("twice.json"));
        older.set("gain", 1);
        older.loadPreset(uri);
        assertThat(older.get("gain")).isEqualTo(2);
        assertThat(host.add("dssi:hexter").presets()).containsKey("program:0:1");
    }

    private void writeSetList() throws IOException {
        Pedal gain = insert(GAIN, "in", "out");
        gain.set("gain", 3);
        host.snapshots().save("Solo");
        gain.set("gain", 2);
        host.boards().save(folder.resolve("loud"));
        gain.set("gain", 0.5f);
        host.boards().save(folder.resolve("soft"));
        host.boards().clear();
        Files.writeString(folder.resolve("set.txt"), "4 soft\n5 loud\n6 loud Solo\n");
    }

    @Test
    void boardsAndSnapshotsArePlayed() throws IOException {
        writeSetList();
        assertThat(host.boards().current()).isEmpty();
        host.boards().preload(folder.resolve("loud"));
        assertThat(host.pedals()).isEmpty();
        host.boards().load(folder.resolve("loud"));
        awaitLevel(0.5f);
        assertThat(heard).endsWith("pedalAdded[0]", "boardLoaded[" + folder.resolve("loud") + "]");
        assertThat(host.snapshots().names()).containsExactly("Solo");
        host.snapshots().load("Solo", Duration.ofMillis(50));
        awaitLevel(0.75f);
        assertThat(host.snapshots().current()).contains("Solo");
        assertThat(heard).contains("snapshotLoaded[Solo]");
        Pedal earlier = host.pedals().get(0);
        assertThat(host.pedal(0)).contains(earlier);
        host.boards().load(folder.resolve("soft"));
        assertFails(PedalhostException.Code.NO_SUCH_PEDAL, () -> earlier.set("gain", 1));
        assertThat(host.boards().current()).contains(folder.resolve("soft"));
    }

    @Test
    void aSetListFollowsCallsAndProgramChanges() throws IOException {
        writeSetList();
        host.setList().open(folder.resolve("set.txt"));
        awaitLevel(0.125f);
        assertThat(host.setList().songs())
                .extracting(SetListPlayer.Song::program)
                .containsExactly(4, 5, 6);
        host.setList().select(5);
        awaitLevel(0.5f);
        host.connect("gen:midi", "mod-host:midi_in");
        JACK.probe().send("c2 06");
        awaitLevel(0.75f);
        awaitCall("setListMoved[6]");
        assertThat(heard).contains("programChanged[2, 6]");
        assertThat(host.setList().current().orElseThrow().snapshot()).contains("Solo");
    }

    @Test
    void midiIsLearnedMappedAndHeard() {
        Pedal gain = insert(GAIN, "in", "out");
        host.connect("gen:midi", "mod-host:midi_in");
        gain.learn("gain", 0, 3);
        JACK.probe().send("b1 0b 7f");
        awaitLevel(0.75f);
        awaitCall("controllerLearned[0, gain, 1, 11]");
        gain.mapNote(":bypass", 0, 60, 0, 1);
        JACK.probe().send("90 3c 40");
        awaitLevel(0.25f);
        gain.setControllerMode(":bypass", Pedal.ControllerMode.MOMENTARY);
        JACK.probe().send("90 3c 40");
        awaitLevel(0.75f);
        JACK.probe().send("80 3c 00");
        awaitLevel(0.25f);
        gain.unmap("gain");
        JACK.probe().send("b1 0b 05");
        awaitCall("controllerMoved[1, 11, 5]");
        assertThat(gain.get("gain")).isEqualTo(3);
    }

    @Test
    void failuresAreToldApartByCode() throws IOException {
        Pedal amp = host.add(AMP);
        assertFails(PedalhostException.Code.NO_SUCH_PLUGIN, () -> host.describe("urn:none"));
        assertFails(PedalhostException.Code.NO_SUCH_CONTROL, () -> amp.set("gian", 1));
        assertFails(PedalhostException.Code.NO_SUCH_CONTROL, () -> amp.output("gain"));
        assertFails(PedalhostException.Code.NO_SUCH_PROPERTY, () -> amp.setProperty("urn:none", 1));
        assertFails(
                PedalhostException.Code.NO_SUCH_SNAPSHOT, () -> host.snapshots().load("Verse"));
        assertFails(PedalhostException.Code.PRESET_FAILED, () -> amp.loadPreset("urn:none"));
        assertFails(PedalhostException.Code.CONNECTION_FAILED, () -> host.connect("none:out", amp.port("in")));
        assertFails(PedalhostException.Code.FILE_FAILED, () -> host.boards().load(folder.resolve("none")));
        assertFails(PedalhostException.Code.FILE_FAILED, () -> host.setList().open(folder.resolve("none.txt")));
        assertFails(PedalhostException.Code.INVALID, () -> host.setTempo(1));
        Files.writeString(folder.resolve("board.txt"), "nonsense");
        assertFails(PedalhostException.Code.INVALID, () -> host.boards().load(folder));
        assertThat(host.pedals()).containsExactly(amp);
        host.close();
        assertFails(PedalhostException.Code.CLOSED, () -> amp.get("gain"));
    }

    @Test
    void onlyTheGraphEngineTakesAPipeline() {
        host.setPipeline(1);
        assertFails(PedalhostException.Code.INVALID, () -> host.setPipeline(9));
        if (engine == PedalhostBuilder.EngineType.GRAPH) {
            host.setPipeline(2);
        } else {
            assertFails(
                    PedalhostException.Code.INVALID,
                    () -> builder().name("second").pipeline(2).open());
        }
    }

    @Test
    void theBoardAndItsPedalsComeBackAfterJackRestarts() throws Exception {
        writeSetList();
        host.setList().open(folder.resolve("set.txt"));
        Pedal gain = host.pedals().get(0);
        gain.set("gain", 4);
        awaitLevel(1);
        heard.clear();
        Files.delete(folder.resolve("set.txt"));
        JACK.stopServerFirst();
        try {
            awaitCall("serverStopped");
            assertFails(PedalhostException.Code.NO_JACK_SERVER, () -> host.add(AMP));
        } finally {
            JACK.start(44_100, JackRig.PERIOD);
        }
        try {
            awaitCall("serverRestarted");
            JACK.probe().play(1, 0.25f);
            awaitLevel(1);
            assertThat(heard).noneMatch(call -> call.startsWith("pedal"));
            gain.set("gain", 1);
            awaitLevel(0.25f);
            host.setList().select(6);
            awaitLevel(0.75f);
        } finally {
            host.close();
            JACK.stop();
            JACK.start(JackRig.RATE, JackRig.PERIOD);
        }
    }

    @Test
    void aHostOutlastsJackStoppingAgainAndAgain() throws Exception {
        insert(GAIN, "in", "out").set("gain", 2);
        for (int millis = 0; millis <= 300; millis += 50) { // spans the pause between two tries to reconnect
            heard.clear();
            JACK.stopServerFirst();
            awaitCall("serverStopped");
            JACK.start(JackRig.RATE, JackRig.PERIOD);
            awaitCall("serverRestarted");
            JACK.probe().settle(millis * JackRig.RATE / 1000 / JackRig.PERIOD);
        }
        JACK.probe().play(1, 0.25f);
        awaitLevel(0.5f);
    }

    @Test
    void aListenerThatFailsOrClosesLeavesMidiWorking() {
        host.close();
        host = builder()
                .listener(new Pedalhost.Listener() {
                    @Override
                    public void controllerMoved(int channel, int controller, int value) {
                        throw new LinkageError("planted");
                    }

                    @Override
                    public void programChanged(int channel, int program) {
                        assertFails(PedalhostException.Code.INVALID, host::close);
                        heard.add("refused");
                    }
                })
                .open();
        host.connect("gen:midi", "mod-host:midi_in");
        JACK.probe().send("b0 07 01");
        JACK.probe().send("c0 01");
        awaitCall("refused");
    }

    @Test
    void textThatAPluginCannotTakeIsRefused() {
        Pedal font = host.add("dssi:fluidsynth-dssi");
        assertThatThrownBy(() -> font.configure("load", null)).isInstanceOf(NullPointerException.class);
        assertFails(PedalhostException.Code.INVALID, () -> host.add(AMP + "\0x"));
        assertFails(PedalhostException.Code.INVALID, () -> host.snapshots().save("Solo \ud83c"));
    }

    @Test
    void anInterruptedThreadSavesABoard() {
        host.add(AMP);
        Thread.currentThread().interrupt();
        try {
            host.boards().save(folder.resolve("board"));
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(folder.resolve("board/board.txt")).content().contains(AMP);
    }
}
