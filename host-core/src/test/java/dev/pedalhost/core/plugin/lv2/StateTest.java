package dev.pedalhost.core.plugin.lv2;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class StateTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private final TestHost test = new TestHost(EngineKind.CLIENTS);
    private final Instance supervisor = test.add("keeper", 0);

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        test.close();
    }

    private void keep(float level) {
        test.connect("effect_0:out", "meter:in_1");
        test.set(0, "keep", level);
        assertLevel(level);
    }

    private static void assertLevel(float level) {
        eventually(() -> assertThat(JACK.probe().level()).isEqualTo(level));
    }

    @Test
    void aPluginsOwnFileMovesWithItsFolderAndRestoreNeverOverlapsARun() throws IOException {
        keep(0.5f);
        test.host.states().save(folder.resolve("Bühne 日本"));
        Path moved = Files.move(folder.resolve("Bühne 日本"), folder.resolve("moved #1"));
        keep(0.25f);
        test.host.states().load(moved);
        assertLevel(0.5f);
        assertThat(moved.resolve("effect-0/tape/level ü.bin")).isRegularFile();
        assertThat(test.output(0, "overlaps")).isZero();
    }

    @Test
    void presetsShareABundleAndTheirLabelsStayText() {
        String label = "\"\"\" . <a> \\ ü\nline";
        keep(0.5f);
        supervisor.state().savePreset(label, folder.resolve("p.lv2"), "one.ttl");
        supervisor.state().savePreset("Two", folder.resolve("p.lv2"), "two.ttl");
        test.host.catalogue().addBundle(folder.resolve("p.lv2"));
        assertThat(test.host.catalogue().presets(TestPlugins.uri("keeper")))
                .extracting(PresetInfo::label)
                .containsExactly(label, "Two");
        supervisor.state().savePreset("New", folder.resolve("p.lv2"), "one.ttl");
        test.host.catalogue().addBundle(folder.resolve("p.lv2"));
        assertThat(test.host.catalogue().presets(TestPlugins.uri("keeper")))
                .extracting(PresetInfo::label)
                .containsExactly("New", "Two");
    }

    @Test
    void aFailedSaveLeavesTheOldFiles() throws IOException {
        keep(0.5f);
        test.host.states().save(folder);
        String saved = Files.readString(folder.resolve("effect-0/effect.ttl"));
        test.set(0, "fail", 1);
        JACK.probe().settle();
        assertThatThrownBy(() -> test.host.states().save(folder)).hasMessageContaining("failed to save its state");
        assertThat(folder.resolve("effect-0/effect.ttl")).hasContent(saved);
        assertThat(folder.resolve("effect-0").toFile().list())
                .containsExactlyInAnyOrder("effect.ttl", "manifest.ttl", "tape");
    }

    @Test
    void aValueThatIsTooLargeFailsTheSaveAlthoughThePluginIgnoresThat() {
        test.set(0, "fail", 0.5f);
        JACK.probe().settle();
        assertThatThrownBy(() -> test.host.states().save(folder)).hasMessageContaining("has 1073741824 bytes");
    }

    @Test
    void oneDamagedFileKeepsAllFromBeingLoaded() throws IOException {
        test.add("keeper", 1);
        keep(0.5f);
        test.host.states().save(folder);
        keep(0.25f);
        Files.writeString(folder.resolve("effect-1/effect.ttl"), "<> a [", StandardOpenOption.APPEND);
        assertThatThrownBy(() -> test.host.states().load(folder))
                .hasMessageContaining("effect-1/effect.ttl is not valid Turtle");
        assertThat(JACK.probe().level()).isEqualTo(0.25f);
    }

    @Test
    void aPluginsRefusalOfAStateIsPassedOn() throws IOException {
        test.host.states().save(folder);
        Files.writeString(folder.resolve("effect-0/tape/level ü.bin"), "");
        assertThatThrownBy(() -> test.host.states().load(folder)).hasMessageContaining("refused the state");
    }

    @Test
    void aPresetCannotBeWrittenOutsideItsFolder() {
        assertThatThrownBy(() -> supervisor.state().savePreset("x", folder, "../x.ttl"))
                .hasMessageContaining("plain name");
        assertThat(folder).isEmptyDirectory();
    }
}
