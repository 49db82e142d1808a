package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Sound;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tests changes of board by the audio that comes out during them. */
class SwitchTest extends ProgramFixture {
    private static final int FADE_FRAMES = JackRig.RATE / 50;

    @Test
    void aHundredSwitchesLeaveNoGapAndNoStep() throws IOException {
        writeBoard("0", through("gain"));
        writeBoard("1", through("gain", "param_set 0 gain 2"));
        start("--engine", "graph", "--board", "1", "--tail", "0.05");
        awaitLevel(0.5f);
        float[] heard = JACK.probe()
                .recordAround(4 * FADE_FRAMES, () -> {
                    for (int i = 0; i < 100; i++) {
                        if (i % 4 < 2) {
                            host.obey("board_preload " + i % 2);
                        }
                        host.obey("board_load " + i % 2);
                        // Vary the wait, so that some changes come in the middle of the previous fade.
                        JACK.probe().settle(i % 7);
                    }
                })
                .first();
        DoubleSummaryStatistics levels =
                IntStream.range(0, heard.length).mapToDouble(i -> heard[i]).summaryStatistics();
        assertThat(levels.getMin()).isBetween(0.249, 0.251);
        assertThat(levels.getMax()).isLessThan(0.501);
        assertThat(new Sound(heard).largestStep()).isLessThan(2 * 0.5f / FADE_FRAMES);
        eventually(() -> assertThat(status("ringing_boards").getAsInt()).isZero());
        assertThat(JACK.tool("jack_lsp").lines().filter(port -> port.startsWith("pedalhost:")))
                .hasSize(2);
    }

    @Test
    void anEchoOutlastsItsBoardUntilTheLimit() throws IOException {
        writeBoard(
                "echo", through("delay", "param_set 0 reports 0", "param_set 0 frames 4800", "param_set 0 feedback 1"));
        writeBoard("silent", through("gain", "param_set 0 gain 0"));
        start("--engine", "graph", "--board", "echo", "--tail", "3");
        eventually(() -> assertThat(JACK.probe().level()).isPositive());
        host.obey("board_load silent");
        float[] after = JACK.probe().record(JackRig.RATE / 4).first();
        assertThat(IntStream.range(0, after.length)).allMatch(i -> after[i] > 0.2f);
        awaitLevel(0);
        eventually(() -> assertThat(status("ringing_boards").getAsInt()).isZero());
    }

    @Test
    void theClientsEngineFadesOutAndIn() throws IOException {
        writeBoard("0", through("gain"));
        writeBoard("1", through("gain", "param_set 0 gain 2"));
        start("--board", "0");
        awaitLevel(0.25f);
        float[] heard = JACK.probe()
                .recordAround(4 * FADE_FRAMES, () -> host.obey("board_load 1"))
                .first();
        assertThat(heard).startsWith(0.25f).contains(0f).endsWith(0.5f);
        assertThat(new Sound(heard).largestStep()).isLessThan(2 * 0.5f / FADE_FRAMES);
    }
}
