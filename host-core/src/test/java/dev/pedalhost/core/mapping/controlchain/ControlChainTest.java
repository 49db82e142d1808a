package dev.pedalhost.core.mapping.controlchain;

import static dev.pedalhost.rig.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.HostOptions;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.isolation.IsolationOptions;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Quarantine;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Tests Control Chain against a stand-in for the daemon, because the real one needs a serial device. */
class ControlChainTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private volatile String assignmentReply = "{'assignment_id':7,'assignment_pair_id':8,'actuator_pair_id':3}";
    private volatile String protocol = "0.7";
    private volatile SocketChannel peer;
    private ServerSocketChannel listener;
    private TestHost test;
    private ControlChain chain;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        Path socket = folder.resolve("cc.sock");
        listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket));
        Threads.start("stand-in", this::serve);
        test = new TestHost(
                EngineKind.CLIENTS,
                new HostOptions(
                        TestHost.lv2In(TestPlugins.PATH),
                        socket,
                        null,
                        HostOptions.DEFAULT_MAX_TAIL,
                        true,
                        Quarantine.NONE,
                        IsolationOptions.ON_REQUEST));
        test.insert("gain");
        chain = test.host.controlChain();
    }

    @AfterEach
    void stop() throws IOException {
        test.close();
        listener.close();
    }

    private void serve() {
        try (SocketChannel accepted = listener.accept()) {
            peer = accepted;
            for (ByteBuffer bytes = ByteBuffer.allocate(8192); accepted.read(bytes.clear()) > 0; ) {
                String request = new String(bytes.array(), 0, bytes.position() - 1, UTF_8);
                requests.add(request.replace('"', '\''));
                String name = JsonParser.parseString(request)
                        .getAsJsonObject()
                        .get("request")
                        .getAsString();
                String data = switch (name) {
                    case "assignment" -> assignmentReply;
                    case "device_descriptor" -> "{'protocol':'" + protocol + "'}";
                    default -> "null";
                };
                log("{'event':'device_status','data':{'device_id':5,'status':1}}\0not json\0{'reply':'" + name
                        + "','data':" + data + "}");
            }
        } catch (IOException ended) {
            // The socket closes when the test ends.
        }
    }

    private void log(String message) throws IOException {
        peer.write(UTF_8.encode(message.replace('\'', '"') + "\0"));
    }

    private void turn(int id, float value) throws IOException {
        byte[] raw = ByteBuffer.allocate(6)
                .order(ByteOrder.nativeOrder())
                .put((byte) 1)
                .put((byte) id)
                .putFloat(value)
                .array();
        log("{'event':'data_update','data':{'device_id':1,'raw_data':'"
                + Base64.getEncoder().encodeToString(raw) + "'}}");
    }

    private Control assign(String symbol, List<PortInfo.ScalePoint> options) {
        Control control = test.host.rack().control(0, symbol);
        chain.assign(new Assignment(control, 1, 2, "Boost", 1, 0, 2, 33, 0x200, "dB", options));
        return control;
    }

    @Test
    void anActuatorAndItsPairMoveTheSound() throws IOException {
        assign("gain", List.of(new PortInfo.ScalePoint(0, "Off"), new PortInfo.ScalePoint(2, "Full")));
        assertThat(requests)
                .contains(
                        "{'request':'assignment','data':{'device_id':1,'actuator_id':2,'label':'Boost','value':1.0,"
                                + "'min':0.0,'max':2.0,'def':1.0,'mode':532,'steps':33,'unit':'dB','options':[{'Off':0.0},{'Full':2.0}]}}");
        JACK.probe().play(1, 0.5f);
        turn(7, 0.5f);
        eventually(() -> assertThat(JACK.probe().level()).isEqualTo(0.25f));
        turn(8, 2);
        test.awaitEvent(new HostEvent.ControlChanged(0, "gain", 2));
    }

    @Test
    void bypassIsInvertedBothWays() throws IOException {
        chain.showValue(assign(Control.BYPASS, List.of()), 0);
        assertThat(requests)
                .contains(
                        "{'request':'value_set','data':{'device_id':1,'actuator_id':3,'assignment_id':8,'value':1.0}}");
        turn(7, 0);
        test.awaitEvent(new HostEvent.ControlChanged(0, Control.BYPASS, 1));
    }

    @Test
    void anOldDeviceIsToldNoValues() {
        protocol = "0.5";
        chain.showValue(assign("gain", List.of()), 0);
        assertThat(requests).noneMatch(request -> request.contains("value_set"));
    }

    @Test
    void removingTheInstanceFreesTheActuator() {
        assign("gain", List.of());
        test.host.rack().remove(0);
        assertThat(requests)
                .endsWith("{'request':'unassignment','data':{'device_id':1,'assignment_id':7,'assignment_pair_id':8}}");
    }

    @Test
    void anUnpluggedDeviceLosesItsAssignments() throws IOException {
        Control gain = assign("gain", List.of());
        log("{'event':'device_status','data':{'device_id':1,'status':0}}");
        eventually(() ->
                assertThatThrownBy(() -> chain.showValue(gain, 0)).hasMessageContaining("no Control Chain assignment"));
    }

    @Test
    void aRefusalIsPassedOn() {
        assignmentReply = "{'assignment_id':-1}";
        assertThatThrownBy(() -> assign("gain", List.of())).hasMessageContaining("is not free");
    }
}
