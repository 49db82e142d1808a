package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.isolation.IsolationOptions;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Ruinous;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests plugins in processes of their own. The plugin under test turns 0.25 into 0.625 by a gain and its state. */
class IsolationTest extends OnBothEngines {
    private static final float WET = 0.625f;
    private static final float DRY = 0.25f;
    private static final String HEXTER = "dssi:hexter";

    @Override
    protected HostOptions options() {
        return super.options().with(new IsolationOptions(false, 256));
    }

    /** Inserts the plugin with a value and a state, and plays noise through a second plugin beside it. */
    private Instance insertIsolated(String plugin) {
        Instance instance = test.insert(plugin);
        test.add("gain", 1);
        test.connect("gen:out_2", "effect_1:in", "effect_1:out", "meter:in_2");
        probe.play(1, DRY);
        probe.play(2, Probe.noise(1));
        test.set(0, "gain", 2);
        test.set(0, "keep", 0.125f);
        awaitLevel(WET);
        instance.isolation().choose(true);
        awaitLevel(WET);
        return instance;
    }

    private static ProcessHandle processOf(Instance instance) {
        return ProcessHandle.of(instance.isolation().process().id()).orElseThrow();
    }

    private void assertRecovers(Instance instance, String cause, Runnable deed) {
        ProcessHandle first = processOf(instance);
        Probe.Recording recording = probe.recordAround(JackRig.RATE / 10, () -> {
            deed.run();
            eventually(() -> assertThat(instance.health().faults()).isPositive());
        });
        assertThat(recording.second()).isEqualTo(recording.played(Probe.noise(1), 0));
        assertThat(recording.first()).contains(DRY);
        for (float sample : recording.first()) {
            assertThat(sample >= DRY && sample <= WET).as("heard %s", sample).isTrue();
        }
        awaitLevel(WET);
        assertThat(instance.health().cause()).contains(cause);
        assertThat(instance.health().stopped()).isFalse();
        eventually(() -> assertThat(first.isAlive()).isFalse());
    }

    @ParameterizedTest
    @CsvSource({
        "DOUBLE_FREE,crashed",
        "EXIT,called exit",
        "CRASH_IN_THREAD,crashed",
        "EAT_MEMORY,more than 256 MiB",
        "SCRIBBLE,''",
        "HANG_IN_LIBRARY,did not return",
        "FREEZE,did not return"
    })
    void whateverItDoesTheDrySignalStandsInUntilItIsBackWithItsState(Ruinous deed, String cause) {
        assertRecovers(insertIsolated("ruinous"), cause, () -> test.set(0, "once", deed.value()));
    }

    @Test
    void aCrashInItsWorkerIsNamed() {
        assertRecovers(insertIsolated("faulty"), "bad pointer", () -> test.set(0, "once", 6));
    }

    @Test
    void aShortStallIsHeardAsTheDrySignalAndNeedsNoRestart() {
        Instance instance = insertIsolated("ruinous");
        Probe.Recording recording = probe.recordAround(JackRig.RATE / 10, () -> {
            test.set(0, "once", Ruinous.ALLOCATE.value());
            eventually(() ->
                    assertThat(instance.isolation().process().lateBlocks()).isGreaterThan(10));
        });
        awaitLevel(WET);
        assertThat(instance.health().faults()).isZero();
        assertThat(recording.first()).contains(DRY);
        assertThat(recording.second()).isEqualTo(recording.played(Probe.noise(1), 0));
    }

    @Test
    void killsFromOutsideUseUpNoRestartsButItsOwnFaultsDo() {
        Instance instance = insertIsolated("faulty");
        for (int kills = 1; kills <= 4; kills++) {
            int faults = kills;
            processOf(instance).destroyForcibly();
            eventually(() -> assertThat(instance.health()).isEqualTo(new Instance.Health(faults, "was killed", false)));
        }
        awaitLevel(WET);
        test.set(0, "always", 1);
        eventually(() -> assertThat(instance.health().stopped()).isTrue());
        assertThat(instance.health().faults()).isEqualTo(8);
        test.set(0, "always", 0);
        test.set(0, Control.BYPASS, 0);
        awaitLevel(WET);
    }

    @Test
    void aPropertyThatIsSetAroundAKillReachesTheReplacement(@TempDir Path folder) throws Exception {
        Instance cabinet = test.insert(Convolver.URI);
        cabinet.isolation().choose(true);
        probe.play(1, DRY);
        ProcessHandle first = processOf(cabinet);
        assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + first.pid())
                        .start()
                        .waitFor())
                .isZero();
        Path impulse = ImpulseFile.write(folder.resolve("half.wav"), new float[] {0.5f});
        cabinet.state()
                .setProperty(
                        cabinet.state().property(Convolver.IMPULSE),
                        new PropertyValue.Text(PropertyType.PATH, impulse.toString()));
        first.destroyForcibly();
        eventually(() -> {
            cabinet.state().requestProperty(null);
            assertThat(cabinet.health().faults()).isOne();
        });
        eventually(() -> assertThat(probe.level()).isCloseTo(DRY * 0.5f * Convolver.GAIN, within(1e-4f)));
    }

    @Test
    void itsProcessEndsWhenItMovesBackOrIsRemoved() {
        Instance instance = insertIsolated("ruinous");
        ProcessHandle first = processOf(instance);
        instance.isolation().choose(false);
        awaitLevel(WET);
        assertThat(instance.isolation().process()).isNull();
        instance.isolation().choose(true);
        ProcessHandle second = processOf(instance);
        test.host.rack().remove(0);
        eventually(() -> assertThat(List.of(first, second)).noneMatch(ProcessHandle::isAlive));
    }

    @Test
    void aSynthKeepsItsProgramAndFollowsProgramChanges() {
        Instance synth = test.add(HEXTER, 0);
        synth.state().configure("polyphony", "4");
        synth.state().loadPreset("program:0:5");
        synth.isolation().choose(true);
        assertThat(synth.state().program()).isEqualTo("program:0:5");
        assertThat(synth.state().configuration()).containsEntry("polyphony", "4");

        synth.midi().send(0xC0, 7, 0);
        test.awaitEvent(new HostEvent.ProgramSelected(0, "program:0:7"));
        assertThat(synth.state().program()).isEqualTo("program:0:7");
        test.connect(Engine.portOf(0, synth.info().audioPorts(false).get(0).symbol()), "meter:in_1");
        synth.midi().send(0x90, 60, 100);
        eventually(() -> assertThat(probe.level()).isNotZero());
    }
}
