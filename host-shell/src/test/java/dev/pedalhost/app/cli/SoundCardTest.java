package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests how the private JACK server chooses, changes and follows sound cards. */
class SoundCardTest extends ProgramFixture {
    private FakeAlsa alsa;

    @BeforeEach
    void plugTheBuiltInCard() throws IOException {
        alsa = new FakeAlsa(folder.resolve("alsa"));
        alsa.plug(0, "Headphones", "bcm2835_headpho", false);
    }

    private void addBoard() {
        host.obey(
                "add " + TestPlugins.uri("gain") + " 0", "param_set 0 gain 3", "connect system:capture_1 effect_0:in");
    }

    private void awaitBoardOn(String card) {
        eventually(() -> {
            JsonObject status = host.ask("status").getAsJsonObject();
            assertThat(status.get("card").getAsString()).as(host.err()).isEqualTo(card);
            assertThat(status.get("jack_running").getAsBoolean()).isTrue();
            assertThat(host.send("wait_audio_cycle")).isEqualTo("resp 0");
            assertThat(host.send("param_get 0 gain")).isEqualTo("resp 0 3.0000");
            assertThat(host.send("connection_list")).contains("effect_0:in");
        });
    }

    @Test
    void aLateCardIsTakenUpAndAPulledOneIsWaitedFor() throws IOException {
        start(alsa.environment(), "--jack", "auto", "--engine", "graph");
        addBoard();
        assertThat(host.err()).contains("Headphones, which has no input");
        alsa.plug(1, "USB", "USB-Audio", true);
        awaitBoardOn("USB");
        assertThat(alsa.lastCall()).contains("-r 48000 -p 128 -n 3 -X seq -P hw:USB,0 -C hw:USB,0");

        alsa.pull(1);
        awaitBoardOn("none");
        assertThat(status("card_problem").getAsString()).contains("pulled");
        alsa.plug(2, "USB", "USB-Audio", true);
        awaitBoardOn("USB");
        assertThat(status("card_problem").getAsString()).isEmpty();
    }

    @Test
    void aChangeKeepsTheBoardGoesBackIfItFailsAndOutlastsARestart() throws IOException {
        alsa.plug(1, "Slow", "simple-card", true);
        alsa.plug(2, "USB", "USB-Audio", true);
        start(alsa.environment(), "--jack", "auto", "--state-dir", "state");
        addBoard();
        assertThat(host.ask("card_list").getAsJsonArray())
                .map(card -> card.getAsJsonObject().get("name").getAsString())
                .containsExactly("USB", "Slow", "Headphones");
        assertThat(refusalOf("card_set Scarlett")).contains("no sound card Scarlett, only USB, Slow, Headphones");
        assertThat(refusalOf("card_set USB 48000 100")).contains("power of two");
        assertThat(refusalOf("card_set Slow 48000 64")).contains("cannot set period size to 64", "plays again");
        assertThat(refusalOf("card_set Slow 96000 256")).contains("nearest rate is 48000");
        awaitBoardOn("USB");

        host.obey("card_set hw:slow 44100 0");
        assertThat(status("sample_rate").getAsInt()).isEqualTo(44_100);
        assertThat(status("period").getAsInt()).isEqualTo(256);
        awaitBoardOn("Slow");
        stopHostAndServer();
        start(alsa.environment(), "--jack", "auto", "--state-dir", "state");
        awaitBoardOn("Slow");
        stopHostAndServer();
        start(alsa.environment(), "--card", "USB", "--period", "512", "--periods", "4", "--state-dir", "state");
        awaitBoardOn("USB");
        assertThat(alsa.lastCall()).contains("-p 512 -n 4");
    }

    private void stopHostAndServer() throws IOException {
        List<ProcessHandle> servers = host.process.descendants().toList();
        stopHosts();
        eventually(() ->
                assertThat(servers).allMatch(server -> server.info().command().isEmpty()));
    }

    @AfterEach
    void awaitTheServersEnd() throws IOException {
        if (host != null && host.process.isAlive()) {
            stopHostAndServer();
        }
    }

    @Test
    void aSupervisedHostStillFollowsItsCardAfterACrash() throws IOException {
        start(alsa.environment(), "--card", "USB", "--supervise");
        assertThat(status("card_problem").getAsString()).isEqualTo("there is no sound card USB, only Headphones");
        addBoard();
        alsa.plug(1, "USB", "USB-Audio", true);
        awaitBoardOn("USB");
        host.obey("card_set USB 48000 256");
        host.process.children().forEach(ProcessHandle::destroyForcibly);
        eventually(() -> assertThat(host.out().lines()).hasSize(2));
        host.hangUp();
        awaitBoardOn("USB");
        alsa.pull(1);
        awaitBoardOn("none");
    }

    @Test
    void anotherProgramsServerIsLeftAlone() {
        start("--period", "64");
        assertThat(host.err()).contains("with its own card, rate and period");
        assertThat(refusalOf("card_set none")).contains("did not start its JACK server");
        assertThat(status("period").getAsInt()).isEqualTo(JackRig.PERIOD);
    }
}
