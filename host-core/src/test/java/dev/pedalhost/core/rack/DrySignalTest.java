package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.OnBothEngines;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Probe;
import dev.pedalhost.rig.Sound;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests which input a bypass passes, and what NaN from outside does to Debian's plugins. */
class DrySignalTest extends OnBothEngines {
    @ParameterizedTest
    @CsvSource({
        "http://plugin.org.uk/swh-plugins/sc2,input,sidechain,output",
        "http://plugin.org.uk/swh-plugins/sc3,left_in,sidechain,left_out",
        "http://plugin.org.uk/swh-plugins/sc3,right_in,sidechain,right_out",
        "http://lsp-plug.in/plugins/lv2/sc_compressor_stereo,in_r,sc_r,out_r",
        "urn:zamaudio:ZamComp,lv2_audio_in_1,lv2_sidechain_in,lv2_audio_out_1"
    })
    void aBypassPassesTheMainInputAndNotTheSideChain(String uri, String input, String sideChain, String output) {
        test.add(uri, 0);
        test.connect(
                "gen:out_1",
                "effect_0:" + input,
                "gen:out_2",
                "effect_0:" + sideChain,
                "effect_0:" + output,
                "meter:in_1");
        probe.play(1, 0.5f);
        probe.play(2, 0.125f);
        test.host.rack().get(0).controls().setBypassMode(BypassMode.HARD);
        test.set(0, Control.BYPASS, 1);
        awaitLevel(0.5f);
    }

    @ParameterizedTest
    @CsvSource({
        "http://guitarix.sourceforge.net/plugins/gxts9#ts9sim,in,out",
        "http://drobilla.net/plugins/mda/Delay,left_in,left_out"
    })
    void nanFromOutsideLeavesTheEffectWorking(String uri, String input, String output) {
        Instance effect = test.add(uri, 0);
        test.connect("gen:out_1", "effect_0:" + input, "effect_0:" + output, "meter:in_1");
        probe.play(1, Float.NaN, Float.POSITIVE_INFINITY);
        assertThat(new Sound(probe.record(JackRig.RATE / 6).first()).peak()).isLessThan(1e-3);
        float[] tone = Sound.tone(0.1f);
        probe.play(1, tone);
        Probe.Recording recording = probe.record(JackRig.RATE / 2);
        assertThat(recording.first()).isNotEqualTo(recording.played(tone, 0));
        assertThat(new Sound(recording.first()).peak()).isBetween(0.01, 1.0);
        assertThat(effect.health().faults()).isZero();
        eventually(() ->
                assertThat(test.warnings()).anyMatch(text -> text.startsWith("NaN or infinity came to instance 0")));
    }
}
