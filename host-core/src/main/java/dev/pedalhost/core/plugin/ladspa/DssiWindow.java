package dev.pedalhost.core.plugin.ladspa;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.platform.natives.ChildProcesses;
import dev.pedalhost.core.platform.osc.Osc;
import dev.pedalhost.core.plugin.ConfigureExtension;
import dev.pedalhost.core.plugin.ProgramExtension;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowControls;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A DSSI plugin's GUI program, with which the host exchanges OSC messages over loopback. Only the window's own thread
 * uses it.
 */
final class DssiWindow implements Window {
    private static final int MAX_PACKET_BYTES = 65_507;
    private static final Pattern URL = Pattern.compile("osc\\.udp://[^/]*:(\\d{1,5})(/.*?)/?");

    /** The program of ghostess that shows sliders for any plugin. */
    private static final String UNIVERSAL_GUI = "ghostess_universal_gui";

    private final Path library;
    private final String label;
    private final Owner owner;
    private final WindowControls controls;

    /**
     * The random base of the OSC addresses. Other users of the computer can reach the socket, but cannot guess this.
     */
    private final String base = "/dssi/" + UUID.randomUUID();

    private final DatagramPacket incoming = new DatagramPacket(new byte[MAX_PACKET_BYTES], MAX_PACKET_BYTES);
    private final Map<String, String> shownConfiguration = new HashMap<>();
    private String shownProgram = "";
    private @Nullable DatagramSocket socket;
    private @Nullable Process process;
    private @Nullable SocketAddress peer;
    private String peerBase = "";
    private boolean shown;
    private boolean exiting;

    DssiWindow(Path library, String label, PluginInfo plugin, Owner owner) {
        this.library = library;
        this.label = label;
        this.owner = owner;
        controls = new WindowControls(plugin, owner);
    }

    /** Returns the program that shows a plugin's window, or null if there is none. */
    static @Nullable Path programFor(Path library, String label) {
        Path own = ownProgramOf(library, label);
        return own != null
                ? own
                : Arrays.stream(Objects.requireNonNullElse(System.getenv("PATH"), "")
                                .split(":", -1))
                        .filter(folder -> folder.startsWith("/"))
                        .map(folder -> Path.of(folder, UNIVERSAL_GUI))
                        .filter(Files::isExecutable)
                        .findFirst()
                        .orElse(null);
    }

    /**
     * Returns a plugin's own GUI program, or null if it has none. The program is in a folder named after the library, and
     * its name is the label or the library's name, followed by an underscore and a toolkit's name.
     */
    private static @Nullable Path ownProgramOf(Path library, String label) {
        String name = Libraries.shortNameOf(library);
        try (Stream<Path> files = Files.list(library.resolveSibling(name))) {
            List<Path> programs = files.filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                    .sorted()
                    .toList();
            return Stream.of(label, name)
                    .flatMap(start -> programs.stream()
                            .filter(file -> String.valueOf(file.getFileName()).startsWith(start + "_")))
                    .findFirst()
                    .orElse(null);
        } catch (IOException noFolder) {
            return null;
        }
    }

    @Override
    public void start() throws IOException {
        Path program = programFor(library, label);
        if (program == null) {
            throw new IOException("its program is no longer installed");
        }
        socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        String url = "osc.udp://127.0.0.1:" + socket.getLocalPort() + base;
        // setpriv ends the program when this thread ends, and so even when the host is killed.
        process = new ProcessBuilder(
                        "setpriv",
                        "--pdeathsig",
                        "TERM",
                        program.toString(),
                        url,
                        // The universal program loads the library, which may be outside its search path.
                        String.valueOf(program.endsWith(UNIVERSAL_GUI) ? library : library.getFileName()),
                        label,
                        owner.title())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    @Override
    public boolean isShown() {
        return shown;
    }

    @Override
    public boolean serve(long millis) throws IOException {
        receiveFor(millis);
        Process running = requireNonNull(process);
        if (!exiting && !running.isAlive() && running.exitValue() != 0) {
            throw new IOException("its program ended with status " + running.exitValue()
                    + (shown ? "" : "; can it reach the display?"));
        }
        if (peer != null && !shown) {
            send("/sample-rate", owner.sampleRate());
            sendChanges();
            raise();
            shown = true;
        }
        sendChanges();
        return !exiting && running.isAlive();
    }

    private void receiveFor(long millis) throws IOException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        for (long left = millis; left > 0; left = TimeUnit.NANOSECONDS.toMillis(end - System.nanoTime())) {
            try {
                requireNonNull(socket).setSoTimeout((int) left);
                socket.receive(incoming);
            } catch (SocketTimeoutException timeout) {
                return;
            }
            Osc message = Osc.decode(ByteBuffer.wrap(incoming.getData(), 0, incoming.getLength()));
            if (message != null && message.address().startsWith(base)) {
                dispatch(message.address().substring(base.length()).replace("/", ""), message);
            }
        }
    }

    private void dispatch(String method, Osc message) {
        Object first =
                message.arguments().isEmpty() ? null : message.arguments().get(0);
        Object second =
                message.arguments().size() < 2 ? null : message.arguments().get(1);
        if (method.equals("update")) {
            handleUpdate(URL.matcher(message.text(0)));
        } else if (method.equals("control") && first instanceof Integer port && second instanceof Float value) {
            controls.moved(port, value);
        } else if (method.equals("program") && first instanceof Integer bank && second instanceof Integer number) {
            shownProgram = new DssiProgram(bank, number).uri();
            owner.selectProgram(shownProgram);
        } else if (method.equals("configure")
                && first instanceof String key
                && second instanceof String value
                && !key.startsWith("DSSI:")) {
            shownConfiguration.put(key, value);
            owner.configure(key, value);
        } else if (method.equals("midi") && first instanceof Osc.Midi midi) {
            owner.sendMidi(midi.status(), midi.first(), midi.second());
        } else {
            exiting |= method.equals("exiting");
        }
    }

    /**
     * Records the GUI's address from its {@code update} message, and marks all values for sending again. Only the port
     * and the path are taken from the URL, since its host name need not lead to loopback.
     */
    private void handleUpdate(Matcher url) {
        if (url.matches() && Integer.parseInt(url.group(1)) < 1 << 16) {
            peer = new InetSocketAddress(incoming.getAddress(), Integer.parseInt(url.group(1)));
            peerBase = url.group(2);
            shownConfiguration.clear();
            shownProgram = "";
            controls.forget();
        }
    }

    /** Sends the changed configuration, program and control values, in that order, as DSSI prescribes. */
    private void sendChanges() throws IOException {
        Map<String, String> configuration = new LinkedHashMap<>();
        StringBuilder program = new StringBuilder();
        owner.withPlugin(plugin -> {
            ConfigureExtension keys = plugin.extension(ConfigureExtension.class);
            ProgramExtension programs = plugin.extension(ProgramExtension.class);
            configuration.putAll(keys == null ? Map.of() : keys.configuration());
            program.append(programs == null ? "" : programs.program());
        });
        for (Map.Entry<String, String> entry : configuration.entrySet()) {
            if (!entry.getValue().equals(shownConfiguration.put(entry.getKey(), entry.getValue()))) {
                send("/configure", entry.getKey(), entry.getValue());
            }
        }
        DssiProgram present = DssiProgram.parse(program.toString());
        if (present != null && !present.uri().equals(shownProgram)) {
            shownProgram = present.uri();
            send("/program", present.bank(), present.number());
            // The GUI now shows the program's own values, so all controls are sent again.
            controls.forget();
        }
        controls.sendChanges((port, value) -> send("/control", port, value));
    }

    private void send(String method, Object... arguments) throws IOException {
        byte[] bytes = Osc.of(peerBase + method, arguments).encode();
        if (peer != null && socket != null && bytes.length <= MAX_PACKET_BYTES) {
            socket.send(new DatagramPacket(bytes, bytes.length, peer));
        }
    }

    @Override
    public void raise() throws IOException {
        send("/show");
    }

    @Override
    public void close() {
        try {
            send("/quit");
        } catch (IOException unreachable) {
            // A program that does not quit is killed below.
        }
        if (process != null) {
            ChildProcesses.awaitOrKill(process);
        }
        if (socket != null) {
            socket.close();
        }
    }
}
