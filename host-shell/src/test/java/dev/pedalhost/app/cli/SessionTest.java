package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pedalhost.core.platform.osc.Osc;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the session managers. NSM's server and liblash are stand-ins, while JACK session is tested with real JACK. */
class SessionTest extends ProgramFixture {
    private DatagramSocket manager;
    private SocketAddress client;

    private Osc receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        manager.receive(packet);
        client = packet.getSocketAddress();
        return Osc.decode(ByteBuffer.wrap(packet.getData(), 0, packet.getLength()));
    }

    private void send(String address, Object... arguments) throws IOException {
        byte[] bytes = Osc.of(address, arguments).encode();
        manager.send(new DatagramPacket(bytes, bytes.length, client));
    }

    private Osc ask(String address, Object... arguments) throws IOException {
        send(address, arguments);
        Osc answer = receive();
        while (answer.address().startsWith("/nsm/client/is_")) {
            answer = receive();
        }
        return answer;
    }

    private Osc open(String project) throws IOException {
        return ask("/nsm/client/open", folder.resolve(project).toString(), "Song", "pedalhost.nABCD");
    }

    @Test
    void nsmOpensSavesAndSwitches() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            manager = socket;
            socket.setSoTimeout(20_000);
            int port = Launched.freePort();
            JACK.probe().play(1, 0.25f);
            adopt(new Launched(
                            folder,
                            Map.of("NSM_URL", "osc.udp://127.0.0.1:" + socket.getLocalPort() + "/"),
                            List.of(
                                    "sh",
                                    "-c",
                                    "PATH=$0:$PATH exec pedalhost -p $1",
                                    Launched.DIST.resolve("bin").toString(),
                                    String.valueOf(port))))
                    .port = port;
            assertThat(receive().arguments())
                    .containsSequence(":switch:dirty:", "pedalhost", 1, 1, (int) host.process.pid());
            send("/reply", "/nsm/server/announce", "hello", "stand-in", ":server-control:");
            assertThat(open("one").address()).isEqualTo("/reply");
            host.obey(through("gain", "param_set 0 gain 2"));
            assertThat(JACK.probe().hasPort("pedalhost.nABCD/effect_0:in")).isTrue();
            assertThat(receive().address()).isEqualTo("/nsm/client/is_dirty");
            send("/nsm/client/save");
            assertThat(List.of(receive().address(), receive().address()))
                    .containsExactly("/nsm/client/is_clean", "/reply");

            assertThat(open("two").address()).isEqualTo("/reply");
            awaitLevel(0);
            assertThat(open("one").address()).isEqualTo("/reply");
            awaitLevel(0.5f);

            writeBoard("broken/board", "nonsense 0");
            assertThat(open("broken").text(2)).contains("board.txt:1");
            assertThat(ask("/nsm/client/save").address()).isEqualTo("/error");
            assertThat(folder.resolve("broken/board/board.txt")).hasContent("nonsense 0");
        }
    }

    /** nsmd answers from 127.0.0.1, whatever its name resolves to. Another manager may listen on 127.0.1.1 alone. */
    @ParameterizedTest
    @CsvSource({
        "127.0.1.1 OWN.example.org OWN, 127.0.0.1",
        "127.0.1.1 OWN.example.org OWN, 127.0.1.1",
        "127.0.0.1 localhost, 127.0.0.1"
    })
    void nsmIsFoundUnderTheMachinesNameWithADomain(String hostsLine, String answersFrom) throws IOException {
        String own = Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        Path hosts = Files.writeString(folder.resolve("hosts"), hostsLine.replace("OWN", own) + "\n");
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getByName(answersFrom))) {
            manager = socket;
            socket.setSoTimeout(20_000);
            adopt(new Launched(
                    folder,
                    Map.of(
                            "NSM_URL",
                            "osc.udp://" + own + ".example.org:" + socket.getLocalPort() + "/",
                            "PEDALHOST_JAVA_OPTIONS",
                            "-Djdk.net.hosts.file=" + hosts),
                    Launched.command("-p", Launched.freePort())));
            assertThat(receive().address()).isEqualTo("/nsm/server/announce");
            send("/reply", "/nsm/server/announce", "hello", "stand-in", ":server-control:");
            assertThat(open("one").address()).isEqualTo("/reply");
        }
    }

    private void askThroughLash(int type, String text) throws IOException {
        Files.move(Files.writeString(folder.resolve("draft"), type + " " + text), folder.resolve("lash-request"));
    }

    @Test
    void lashSavesRestoresAndQuits() throws IOException {
        start(
                Map.of(
                        "LD_LIBRARY_PATH",
                        TestPlugins.BUILT.resolve("lash").toAbsolutePath().toString()),
                "--lash-project=gig");
        assertThat(host.out()).contains(" --lash-project=gig\n", "lash init 34 pedalhost\n", "lash jack 0 mod-host\n");
        host.obey(through("gain", "param_set 0 gain 2"));
        askThroughLash(4, folder.resolve("kept").toString());
        eventually(() -> assertThat(host.out()).contains("lash event 4"));
        host.obey("remove -1");
        askThroughLash(5, folder.resolve("kept").toString());
        eventually(() -> assertThat(host.out()).contains("lash event 5"));
        awaitLevel(0.5f);
        askThroughLash(9, "");
        assertThat(host.exitStatus()).isZero();
    }

    @Test
    void sigusr1SavesToTheBoardFolder() throws Exception {
        Files.createDirectory(folder.resolve("b"));
        start("--board", "b").obey(through("gain", "param_set 0 gain 2"));
        signal("USR1", host.process.pid());
        eventually(() -> assertThat(folder.resolve("b/board.txt")).content().contains("param_set 0 gain 2"));
    }

    @Test
    void jackSessionGetsACommandThatBringsTheBoardBack() throws IOException {
        start().obey(through("gain", "param_set 0 gain 2"));
        // This does what jack_session_notify does, which Debian 13 no longer has.
        String start = JACK.tool("python3", "-c", """
                import ctypes as c, sys
                class Reply(c.Structure):
                    _fields_ = [("uuid", c.c_char_p), ("client", c.c_char_p), ("command", c.c_char_p), ("flags", c.c_int)]
                jack = c.CDLL("libjack.so.0")
                jack.jack_client_open.restype = c.c_void_p
                jack.jack_session_notify.restype = c.POINTER(Reply)
                client = c.c_void_p(jack.jack_client_open(b"manager", 1, None))
                reply = jack.jack_session_notify(client, None, 1, sys.argv[1].encode())[0]
                print(f"export SESSION_DIR='{sys.argv[1]}{reply.client.decode()}/'; exec {reply.command.decode()}")
                jack.jack_client_close(client)
                """, folder + "/");
        stopHosts();
        awaitLevel(0);
        assertThat(start).contains("--uuid");
        adopt(new Launched(folder, Map.of(), List.of("sh", "-c", start)));
        awaitLevel(0.5f);
    }
}
