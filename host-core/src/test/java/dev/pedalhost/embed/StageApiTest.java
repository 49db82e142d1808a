package dev.pedalhost.embed;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.Sound;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Tests the API of the rig's controls, mappings, snapshots and set lists. */
@Timeout(120)
class StageApiTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    @TempDir
    Path folder;

    private final List<String> heard = new CopyOnWriteArrayList<>();
    private Pedalhost host;
    private Pedal amp;

    @BeforeEach
    void open() {
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        host = Pedalhost.builder()
                .listener(new Pedalhost.Listener() {
                    @Override
                    public void tunerHeard(String note, float cents, float hertz) {
                        heard.add(note + " " + Math.round(hertz));
                    }

                    @Override
                    public void noteLearned(int pedal, String symbol, int channel, int note) {
                        heard.add(symbol + " " + note);
                    }
                })
                .open();
        amp = host.add("http://lv2plug.in/plugins/eg-amp");
        host.connect("gen:midi", "mod-host:midi_in");
    }

    @AfterEach
    void close() {
        host.close();
    }

    @Test
    void aLearnedNoteTurnsTheTunerOn() {
        JACK.probe().play(1, Sound.tone(0.25f));
        host.rig().setTunerInput("gen:out_1");
        host.rig().mapping(":tuner").learnAny(0, 1);
        JACK.probe().send("90 3c 7f");
        eventually(() -> assertThat(heard).contains(":tuner 60", "F#4 375"));
        assertThat(host.rig().get(":tuner")).isEqualTo(1);
    }

    @Test
    void aControlFollowsAReversedNrpnOrTheTempo() {
        ControlMapping gain = amp.mapping("gain");
        gain.toNrpn(0, 5, -20, 0);
        gain.setReversed(true);
        List.of("b0 63 00", "b0 62 05", "b0 06 7f").forEach(JACK.probe()::send);
        eventually(() -> assertThat(amp.get("gain")).isEqualTo(-20));
        gain.followTempo("1/8", "Hz");
        host.setTempo(90);
        eventually(() -> assertThat(amp.get("gain")).isEqualTo(3));
        assertThatThrownBy(() -> gain.followTempo("1/8", "")).hasMessageContaining("none of time or rate");
    }

    @Test
    void aChainIsEditedWithoutNamingACable() {
        String uri = "http://lv2plug.in/plugins/eg-amp";
        host.connect("gen:out_1", amp.port("in"));
        host.connect(amp.port("out"), "meter:in_1");
        JACK.probe().play(1, 0.25f);
        int last = host.chain().append(uri);
        int first = host.chain().insert(uri, amp.number());
        host.chain().move(last, first);
        int other = host.chain().replace(first, uri);
        host.chain().remove(amp.number());
        assertThat(host.chain().order()).containsExactly(last, other);
        eventually(() -> assertThat(JACK.probe().level()).isEqualTo(0.25f));
    }

    @Test
    void aSetListFollowsRenamedBoardsAndSnapshots() {
        host.snapshots().save("Verse");
        host.boards().save(folder.resolve("one"));
        host.setList().create(folder.resolve("gig.txt"));
        host.setList().set(200, folder.resolve("one"), "Verse", Duration.ofMillis(50));
        host.snapshots().rename("Verse", "First verse");
        host.boards().save(folder.resolve("one"));
        host.boards().rename(folder.resolve("one"), Path.of("opener"));
        assertThat(folder.resolve("gig.txt")).content().isEqualToIgnoringNewLines("200 opener \"First verse\" 50");
        host.boards().clear();
        host.setList().select(200);
        assertThat(host.snapshots().current()).contains("First verse");
    }
}
