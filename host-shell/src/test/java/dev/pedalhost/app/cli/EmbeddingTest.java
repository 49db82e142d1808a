package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.embed.Pedal;
import dev.pedalhost.embed.Pedalhost;
import dev.pedalhost.embed.PedalhostException;
import dev.pedalhost.rig.JackRig;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Tests the public Java API in the way that programs written against its first release use it. */
class EmbeddingTest extends ProgramFixture {

    @Test
    void theRestOfTheApiWorks() {
        List<String> heard = new CopyOnWriteArrayList<>();
        Pedalhost.Listener listener = new Pedalhost.Listener() {
            @Override
            public void controlChanged(int pedal, String symbol, float value) {
                heard.add(pedal + " " + symbol + " " + value);
            }
        };
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        JACK.probe().play(1, 0.25f);
        try (Pedalhost embedded = Pedalhost.open("", listener)) {
            Pedal amp = embedded.add("ladspa:amp");
            embedded.connect("gen:out_1", amp.port("input"));
            embedded.connect(amp.port("output"), "meter:in_1");
            embedded.connect("gen:midi", "mod-host:midi_in");
            amp.mapController("gain", 0, 7, 0, 3);
            JACK.probe().send("b0 07 7f");
            awaitLevel(0.75f);
            assertThat(heard).containsExactly("0 gain 3.0");
            assertThat(amp.get("gain")).isEqualTo(3);
            amp.setBypassed(true);
            awaitLevel(0.25f);
            embedded.disconnect("gen:out_1", amp.port("input"));
            awaitLevel(0);
            assertThat(amp.controls()).containsExactly("gain", ":bypass", ":mix", ":level", ":share");
            assertThatThrownBy(() -> amp.set("gain", Float.NaN)).isInstanceOf(PedalhostException.class);
            assertThatThrownBy(() -> embedded.setTempo(Float.NaN)).isInstanceOf(PedalhostException.class);
            assertThatThrownBy(() -> amp.loadPreset("program:0:0")).hasMessageContaining("no preset");
            amp.remove();
            assertThat(embedded.add("ladspa:amp").number()).isZero();
            assertThatThrownBy(amp::remove).hasMessageContaining("has been removed");
            assertThatThrownBy(() -> amp.port("input")).hasMessageContaining("has been removed");
        }
    }

    @Test
    void neitherAnInterruptNorAListenerThatThrowsSpoilsACall() {
        Pedalhost.Listener listener = new Pedalhost.Listener() {
            @Override
            public void controlChanged(int pedal, String symbol, float value) {
                throw new IllegalStateException("the listener's own");
            }
        };
        List<Throwable> uncaught = new CopyOnWriteArrayList<>();
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        JACK.probe().play(1, 0.25f);
        Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> uncaught.add(e));
        Thread.currentThread().interrupt();
        try (Pedalhost embedded = Pedalhost.open("", listener)) {
            Pedal amp = embedded.add("ladspa:amp");
            embedded.connect("gen:out_1", amp.port("input"));
            embedded.connect(amp.port("output"), "meter:in_1");
            amp.set("gain", 2);
            assertThat(Thread.interrupted()).isTrue();
            awaitLevel(0.5f);
            Thread.currentThread().interrupt();
        } finally {
            Thread.currentThread().setUncaughtExceptionHandler(null);
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(uncaught).extracting(Throwable::getMessage).containsExactly("the listener's own");
        eventually(() -> assertThat(JACK.probe().hasPort("mod-host:midi_in")).isFalse());
    }

    @Test
    void eachHostInAProcessHearsThatTheServerHasStopped() throws Exception {
        AtomicInteger heard = new AtomicInteger();
        Pedalhost.Listener listener = new Pedalhost.Listener() {
            @Override
            public void serverStopped() {
                heard.incrementAndGet();
            }
        };
        Natives.setenv("JACK_DEFAULT_SERVER", JackRig.SERVER, 1);
        try (Pedalhost first = Pedalhost.open("a", listener);
                Pedalhost second = Pedalhost.open("b", listener)) {
            JACK.stop();
            eventually(() -> assertThat(heard).hasValue(2));
        } finally {
            JACK.start(JackRig.RATE, JackRig.PERIOD);
        }
    }
}
