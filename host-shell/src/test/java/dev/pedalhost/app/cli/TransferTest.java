package dev.pedalhost.app.cli;

import static dev.pedalhost.rig.Await.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import dev.pedalhost.client.HostClient;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.ImpulseFile;
import dev.pedalhost.rig.TestPlugins;
import dev.pedalhost.server.files.Intake;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/** Tests uploads, downloads and archives over HTTP. */
class TransferTest extends ProgramFixture {
    private static final String TOKEN = "open sésame+1";

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private int port;

    private void serve(String home) throws IOException {
        Files.writeString(folder.resolve("token"), TOKEN);
        port = Launched.freePort();
        start(
                "--engine",
                "graph",
                "--web",
                port,
                "--token-file",
                "token",
                "--boards",
                home + "/boards",
                "--media",
                home + "/media");
        host.obey(HostClient.command("auth", TOKEN));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .header("Authorization", "Bearer open%20s%C3%A9same%2B1");
    }

    private String answerTo(HttpRequest.Builder request) throws Exception {
        HttpResponse<String> response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        return response.statusCode() + " " + response.body();
    }

    private String put(String path, byte[] body) throws Exception {
        return answerTo(request(path).PUT(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    private static byte[] zip(String... namesAndTexts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                zip.putNextEntry(new ZipEntry(namesAndTexts[i]));
                zip.write(namesAndTexts[i + 1].getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private List<String> filesIn(String home) throws IOException {
        try (Stream<Path> entries = Files.walk(folder.resolve(home))) {
            return entries.filter(Files::isRegularFile)
                    .map(file -> folder.resolve(home).relativize(file).toString())
                    .toList();
        }
    }

    @Test
    void aWholeRigMovesToAnotherMachineAndPlaysThere() throws Exception {
        serve("home");
        byte[] impulse = Files.readAllBytes(ImpulseFile.write(folder.resolve("cab.wav"), new float[] {0.5f, 0, 0, 0}));
        assertThat(put("/media/cabs/4x12%20%C3%BC.wav", impulse))
                .startsWith("200")
                .contains("cabs/4x12 ü.wav");
        Path uploaded = folder.resolve("home/media/cabs/4x12 ü.wav");
        host.obey("add " + Convolver.URI + " 0", "connect gen:out_1 effect_0:in", "connect effect_0:out meter:in_1");
        host.obey(HostClient.command("patch_set", 0, Convolver.IMPULSE, uploaded));
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(0.125f * Convolver.GAIN, within(1e-3f)));
        assertThat(refusalOf("media_remove \"cabs/4x12 ü.wav\"")).contains("the playing board uses");
        host.obey(
                "preset_keep 0 \"Big / dark.\"",
                "board_save home/boards/Blues",
                "setlist_new home/boards/gig.txt",
                "setlist_set 0 Blues");
        byte[] rig = client.send(request("/archive").build(), HttpResponse.BodyHandlers.ofByteArray())
                .body();
        stopHosts();
        AtomicFiles.deleteTree(folder.resolve("home"));

        serve("away");
        assertThat(put("/archive/rig.zip", rig)).isEqualTo("200 {\"boards\":[\"Blues\"],\"notes\":[]}");
        host.obey("setlist_open gig.txt");
        eventually(() -> assertThat(JACK.probe().level()).isCloseTo(0.125f * Convolver.GAIN, within(1e-3f)));
        assertThat(host.send("instance_info 0")).contains("\"label\":\"Big / dark.\"");
        assertThat(folder.resolve("away/media/cabs/4x12 ü.wav")).hasBinaryContent(impulse);
        List<String> before = filesIn("away");
        put("/archive/rig.zip", rig);
        assertThat(filesIn("away")).as("after the same archive again").hasSameElementsAs(before);
        assertThat(put("/archive/b.zip", zip("Blues/board.txt", "# other"))).contains("[\"Blues 2\"]");
    }

    @Test
    void aPackedPedalboardOfModUiIsImported() throws Exception {
        serve("home");
        Path boards = TestPlugins.ROOT.resolve("host-shell/src/test/boards").toAbsolutePath();
        byte[] packed = new ProcessBuilder("tar", "-cz", "-C", boards.toString(), "Demo.pedalboard")
                .start()
                .getInputStream()
                .readAllBytes();
        assertThat(put("/archive/demo.tar.gz", packed)).startsWith("200 {\"boards\":[\"Demo\"]");
        host.obey("board_load Demo partial");
        assertThat(host.ask("instance_list").getAsJsonArray()).isNotEmpty();
    }

    @Test
    void whatIsRefusedLeavesNoFile() throws Exception {
        serve("home");
        byte[] text = {'a'};
        HttpRequest.BodyPublisher body = HttpRequest.BodyPublishers.noBody();
        assertThat(answerTo(request("/media/a")
                        .setHeader("Authorization", "Bearer no")
                        .PUT(body)))
                .startsWith("401");
        assertThat(answerTo(request("/archive").setHeader("Authorization", "Bearer %")))
                .startsWith("401");
        assertThat(answerTo(request("/media/a")
                        .header("Origin", "http://other.example")
                        .PUT(body)))
                .startsWith("403");
        assertThat(answerTo(request("/archive/..%2F..%2Fhome"))).contains("no such board");
        assertThat(put("/media/..%2Fa", text)).contains("no plain name");
        assertThat(put("/media/.a", text)).contains("is hidden");
        assertThat(put("/media/a.WAV", text)).contains("not what its extension says");
        assertThat(put("/media/a.so", text)).contains("a program or a library");
        assertThat(put("/media/a.wav", Files.readAllBytes(Path.of("/usr/lib/ladspa/amp.so"))))
                .contains("a program or a library");
        assertThat(put("/archive/a.zip", text)).contains("no zip or tar file");
        assertThat(put("/archive/a.zip", zip("a/board.txt", "", "../../../b", "")))
                .contains("no plain name");
        assertThat(put("/archive/a.zip", zip("a/board.txt", "", "media/a.wav", "\177ELF")))
                .contains("a program or a library");
        assertThat(put("/archive/a.zip", zip("a/board.txt", "add ladspa:/usr/lib/ladspa/amp.so 0")))
                .contains("by its path");
        assertThat(put("/archive/a.zip", zip("readme", ""))).contains("holds no board");
        assertThat(statusAfter("Content-Length: " + (Intake.MAX_FILE_BYTES + 1)))
                .contains(" 413 ");
        assertThat(statusAfter("Content-Length: 9\r\nExpect: 100-continue")).contains(" 100 ");
        eventually(() -> assertThat(filesIn("home")).isEmpty());
    }

    /** Begins an upload with these headers, returns the first line of the answer, and breaks off. */
    private String statusAfter(String headers) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", port)) {
            socket.getOutputStream()
                    .write(
                            ("PUT /media/a HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer open%20s%C3%A9same%2B1\r\n"
                                            + headers + "\r\n\r\n")
                                    .getBytes(StandardCharsets.UTF_8));
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
                    .readLine();
        }
    }

    /** The network is a namespace of the test's own, and a script stands in for Avahi's tool. */
    @Test
    void onANetworkThePanelIsAnnouncedAndItsCodeHoldsTheToken() throws Exception {
        Files.writeString(folder.resolve("token"), TOKEN);
        Files.writeString(folder.resolve("avahi-publish"), "#!/bin/sh\necho $$ \"$@\" >published; exec sleep 60\n")
                .toFile()
                .setExecutable(true);
        Launched own = adopt(Launched.inOwnNetwork(
                folder,
                Map.of(),
                "PATH=$PWD:$PATH exec $0 -n --web 5580 --bind 0.0.0.0 --token-file token --boards b --media m"));
        eventually(() -> assertThat(folder.resolve("published")).content().contains("_http._tcp 5580"));
        List<String> rows = own.err()
                .lines()
                .filter(line -> line.contains("█"))
                .map(line -> line.substring("pedalhost: ".length()))
                .toList();
        int size = rows.get(0).length();
        int[] pixels = IntStream.range(0, size * size)
                .map(i -> (i / size % 2 == 0 ? "█▀" : "█▄")
                                        .indexOf(rows.get(i / size / 2).charAt(i % size))
                                < 0
                        ? 0
                        : -1)
                .toArray();
        BinaryBitmap image = new BinaryBitmap(new HybridBinarizer(new RGBLuminanceSource(size, size, pixels)));
        assertThat(new QRCodeReader()
                        .decode(image, Map.of(DecodeHintType.PURE_BARCODE, true))
                        .getText())
                .endsWith(".local:5580/#token=open+s%C3%A9same%2B1");
        long publisher =
                Long.parseLong(Files.readString(folder.resolve("published")).split(" ")[0]);
        stopHosts();
        eventually(() -> assertThat(ProcessHandle.of(publisher)
                        .flatMap(process -> process.info().command()))
                .isEmpty());
    }
}
