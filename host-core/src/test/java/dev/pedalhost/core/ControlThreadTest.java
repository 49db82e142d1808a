package dev.pedalhost.core;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.rig.TestPlugins;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Checks the assertions by which code requires the control thread. All tests run with assertions on. */
class ControlThreadTest extends OnBothEngines {
    @Test
    void structureCannotBeChangedFromAnotherThread() {
        Instance instance = test.insert("gain");
        EngineSlot slot = test.host.exclusively(instance::engineSlot);
        List<ThrowingCallable> misuses = List.of(
                instance::close,
                instance::prime,
                () -> instance.adoptPeriod(64),
                () -> instance.latency().update(),
                () -> test.host.rack().takeOut(instance),
                () -> test.host
                        .rack()
                        .start(test.host.catalogue().describe(TestPlugins.uri("gain")), 1, "", false, user -> {}),
                () -> slot.addModulationInput("gain"),
                () -> slot.setLatency(1),
                () -> test.host.driver().patchbay().disconnect("gen:out_1", "effect_0:in"),
                () -> test.host.driver().meters().open(0),
                () -> test.host.boards().close());
        misuses.forEach(misuse -> assertThatThrownBy(misuse).isInstanceOf(AssertionError.class));
        probe.play(1, 0.25f);
        awaitLevel(0.25f);
    }

    @Test
    void lilvCannotBeCalledFromAnotherThread() {
        List<Format> formats =
                test.host.exclusively(() -> Formats.openAll(TestHost.lv2In(TestPlugins.PATH), warning -> {}));
        assertThatThrownBy(formats.get(0)::uris).isInstanceOf(AssertionError.class);
        test.host.exclusively(() -> {
            formats.forEach(Format::close);
            return true;
        });
    }
}
