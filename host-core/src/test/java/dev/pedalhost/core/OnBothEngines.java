package dev.pedalhost.core;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.TestPlugins;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The base class of tests that run once on each engine. Each test gets a fresh host. */
@ParameterizedClass
@EnumSource(EngineKind.class)
public abstract class OnBothEngines {
    @RegisterExtension
    protected static final JackRig JACK = new JackRig();

    @Parameter
    protected EngineKind engine;

    protected TestHost test;
    protected Probe probe;

    @BeforeEach
    void openHost() {
        probe = JACK.probe();
        test = new TestHost(engine, options());
    }

    protected HostOptions options() {
        return HostOptions.on(TestHost.lv2In(TestPlugins.PATH));
    }

    @AfterEach
    void closeHost() {
        test.close();
    }

    protected void awaitLevel(float level) {
        eventually(() -> assertThat(probe.level()).isEqualTo(level));
    }
}
