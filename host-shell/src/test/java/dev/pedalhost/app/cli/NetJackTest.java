package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tests the manual's NetJACK commands with two hosts, in two network namespaces that a virtual Ethernet link joins. */
@Tag("alone") // NetJACK drops a machine whose packets come late
class NetJackTest extends ProgramFixture {
    private static final String TWO_MACHINES = """
            export JACK_NO_AUDIO_RESERVATION=1
            trap 'kill $far_host $far_jack; wait $far_host; kill $holder $near_jack; wait' EXIT
            unshare --net sleep infinity & holder=$!
            while [ "$(readlink /proc/$holder/ns/net)" = "$(readlink /proc/$$/ns/net)" ]; do sleep 0.02; done
            far="nsenter --target $holder --net env JACK_DEFAULT_SERVER=$JACK_DEFAULT_SERVER-b"
            ip link add near type veth peer name far netns $holder
            ip address add 10.0.0.1/24 dev near
            ip link set near up
            $far sh -ec 'ip link set lo up; ip address add 10.0.0.2/24 dev far; ip link set far up'

            jackd -n "$JACK_DEFAULT_SERVER" --no-realtime -d dummy -r 48000 -p 1024 >near.log 2>&1 & near_jack=$!
            jack_wait --wait --timeout 10
            jack_load netmanager -i "-a 10.0.0.1"
            $far jackd -n "$JACK_DEFAULT_SERVER-b" --no-realtime -d net -a 10.0.0.1 -n far -l 2 >far.log 2>&1 & far_jack=$!
            $far jack_wait --wait --timeout 15
            $far "$0" -n --name b --engine graph --board heavy & far_host=$!
            "$0" -i --engine graph --board light
            """;

    @Test
    void theSoundGoesThroughBothMachines() throws Exception {
        String gain = "add " + TestPlugins.uri("gain") + " 0";
        writeBoard(
                "heavy",
                gain,
                "param_set 0 gain -3",
                "connect system:capture_1 effect_0:in",
                "connect effect_0:out system:playback_1");
        writeBoard("light", gain, "param_set 0 gain 0.5", "connect effect_0:out far:to_slave_1");
        JACK.stop();
        adopt(Launched.inOwnNetwork(folder, Map.of(), TWO_MACHINES));
        try {
            eventually(() -> assertThat(host.out()).as(host.err()).contains("mod-host ready!", "mod-host> "));
            JACK.attach();
            JACK.probe().play(1, 0.25f);
            host.type("connect gen:out_1 effect_0:in\nconnect far:from_slave_1 meter:in_1\n");
            awaitLevel(-0.375f);
        } finally {
            JACK.stop();
            host.type("quit\n");
            host.exitStatus();
            JACK.start(JackRig.RATE, JackRig.PERIOD);
        }
    }
}
