package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.audio.jack.JackOptions;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** State that passes in memory from one host to another, as it does when JACK restarts. */
@ParameterizedClass
@EnumSource(EngineKind.class)
class StateSnapshotTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private final EngineKind engine;
    private final List<TestHost> open = new ArrayList<>();

    private int hostCount;

    @TempDir
    Path folder;

    StateSnapshotTest(EngineKind engine) {
        this.engine = engine;
    }

    @AfterEach
    void closeAll() {
        open.forEach(TestHost::close);
    }

    private TestHost host() {
        open.add(new TestHost(
                HostOptions.on(TestHost.lv2In(TestPlugins.PATH)),
                JackOptions.on(JackRig.SERVER, engine).named("host" + ++hostCount)));
        return open.get(open.size() - 1);
    }

    private void close(TestHost host) {
        open.remove(host);
        host.close();
    }

    private static void assertPlays(TestHost host, int number, float level) {
        host.connect("effect_" + number + ":out", "meter:in_1");
        eventually(() -> assertThat(JACK.probe().level()).isEqualTo(level));
        host.host.connections().disconnect("effect_" + number + ":out", "meter:in_1");
        eventually(() -> assertThat(JACK.probe().level()).isZero());
    }

    @Test
    void scratchFilesOutliveAFailedHeirAndTheOldHostButNotTheLast() {
        TestHost old = host();
        old.host.scratch().setRoot(folder);
        Instance first = old.add("keeper", 0);
        old.set(0, "keep", 0.5f);
        assertPlays(old, 0, 0.5f);
        PluginState.Snapshot snapshot = first.state().snapshot();
        Path file = folder.resolve("effect-0/tape/level ü.bin");

        TestHost failed = host();
        failed.add("keeper", 1).state().adopt(snapshot);
        close(failed);
        TestHost fresh = host();
        fresh.add("keeper", 2).state().adopt(snapshot);
        close(old);

        assertThat(file).exists();
        assertPlays(fresh, 2, 0.5f);
        close(fresh);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aPluginThatFailsToSavePassesOnItsLastState() {
        TestHost old = host();
        Instance first = old.add("keeper", 0);
        old.set(0, "keep", 0.5f);
        assertPlays(old, 0, 0.5f);
        first.state().snapshot();
        old.set(0, "fail", 1);
        JACK.probe().settle();

        TestHost fresh = host();
        Instance heir = fresh.add("keeper", 1);
        heir.state().adopt(first.state().snapshot());
        assertThat(old.warnings()).singleElement().asString().contains("failed to save its state");
        close(old);

        assertPlays(fresh, 1, 0.5f);
        fresh.host.states().save(folder);
        assertThat(folder.resolve("effect-1/tape/level ü.bin")).isRegularFile();
    }

    @Test
    void aStoppedPluginPassesOnItsLastState() {
        TestHost old = host();
        Instance first = old.add("faulty", 0);
        old.set(0, "keep", 0.5f);
        assertPlays(old, 0, 0.5f);
        first.state().snapshot();
        old.set(0, "always", 1);
        eventually(() -> assertThat(first.health().stopped()).isTrue());

        TestHost fresh = host();
        fresh.add("faulty", 1).state().adopt(first.state().snapshot());
        close(old);

        assertPlays(fresh, 1, 0.5f);
    }
}
