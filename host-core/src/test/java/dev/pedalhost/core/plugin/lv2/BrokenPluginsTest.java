package dev.pedalhost.core.plugin.lv2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrokenPluginsTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private final TestHost test = new TestHost(
            EngineKind.CLIENTS, HostOptions.on(TestHost.lv2In(List.of(TestPlugins.BROKEN, TestPlugins.WORKING))));

    @AfterEach
    void close() {
        test.close();
    }

    @ParameterizedTest
    @CsvSource({
        "no-descriptor,has no lv2_descriptor",
        "no-library,No such file|nicht gefunden",
        "fails,made no instance",
        "unknown-feature,requires the feature urn:pedalhost:test:telepathy",
        "unknown-option,requires the option urn:pedalhost:test:moon-phase",
        "unknown-port,its port 'thoughts' is of a type",
        "bad-description,manifest.ttl is not valid Turtle at line"
    })
    void isRefusedWithTheCauseAndLeavesNothingBehind(String plugin, String cause) {
        assertThatThrownBy(() -> test.add(plugin, 0))
                .hasMessageFindingMatch(cause)
                .extracting(failure -> ((HostException) failure).reason())
                .isEqualTo(Reason.INSTANTIATION_FAILED);
        test.insert("gain");
        JACK.probe().play(1, 0.5f);
        assertThat(JACK.probe().level()).isEqualTo(0.5f);
    }

    @Test
    void aBrokenBundleIsNamedAndSkipped() throws IOException {
        assertThat(test.warnings())
                .anyMatch(text -> text.matches("skipping the bundle .*/bad-turtle.lv2: .* at line \\d+"));
        assertThatThrownBy(() -> test.add("bad-turtle", 0)).hasMessageContaining("there is no plugin");
        assertThatThrownBy(() -> test.host.catalogue().addBundle(TestPlugins.BROKEN.resolve("bad-turtle.lv2")))
                .hasMessageContaining("not valid Turtle");
        assertThat(test.host.catalogue().search("test:"))
                .extracting(PluginSummary::name)
                .contains("Gain", TestPlugins.lilvReadsDynamicManifests() ? "Dynamic" : "Delay")
                .doesNotContain("bad-description");
    }
}
