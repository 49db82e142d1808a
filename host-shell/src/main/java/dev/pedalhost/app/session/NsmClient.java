package dev.pedalhost.app.session;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.osc.Osc;
import dev.pedalhost.protocol.Refusal;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The client side of the New Session Manager's protocol, version 1.1. */
public final class NsmClient {
    public static final String URL = "NSM_URL";

    private static final String ANNOUNCE = "/nsm/server/announce";
    private static final String OPEN = "/nsm/client/open";
    private static final String SAVE = "/nsm/client/save";
    private static final int ANNOUNCE_MILLIS = 5000;
    private static final int GENERAL_ERROR = -1;
    private static final int BAD_PROJECT = -9;

    /**
     * Opens a project: starts or reconfigures the host so that it has the project's flags and its JACK names begin with
     * the client id.
     */
    @FunctionalInterface
    public interface Opener {
        void open(Path project, String clientId);
    }

    private final DatagramSocket socket;
    private @Nullable Path project;
    private boolean dirty;

    private NsmClient(DatagramSocket socket) {
        this.socket = socket;
    }

    /**
     * Announces the program to the session manager and returns the client. If no manager accepts it, this logs the
     * reason and returns null, and the program must run unmanaged.
     */
    public static @Nullable NsmClient announce(String url, String executable, long pid, Consumer<String> log) {
        Matcher parts =
                Pattern.compile("osc\\.udp://\\[?([^/\\]]+)]?:(\\d{1,5})/?").matcher(url);
        String problem = parts.matches() ? "it does not answer" : "it is not of the form osc.udp://HOST:PORT/";
        for (InetAddress address : parts.matches() ? addressesOf(parts.group(1)) : List.<InetAddress>of()) {
            NsmClient client = null;
            try {
                client = new NsmClient(connect(new InetSocketAddress(address, Integer.parseInt(parts.group(2)))));
                client.send(Osc.of(ANNOUNCE, "pedalhost", ":switch:dirty:", executable, 1, 1, (int) pid));
                client.socket.setSoTimeout(ANNOUNCE_MILLIS);
                Osc answer = client.receive();
                if (answer.address().equals("/reply")) {
                    client.socket.setSoTimeout(0);
                    return client;
                }
                client.socket.close();
                problem = "it says: " + answer.text(2);
                break;
            } catch (IOException | IllegalArgumentException notThere) {
                if (client != null) {
                    client.socket.close();
                }
            }
        }
        log.accept("running without the session manager at " + url + ": " + problem);
        return null;
    }

    /**
     * Returns the addresses at which to try a manager. nsmd listens on all of them, and gives this machine's name,
     * which may not resolve, or resolve to 127.0.1.1 as on Debian. Its answers would come from 127.0.0.1 even so, and a
     * socket connected elsewhere would drop them. So that address is tried first.
     */
    private static List<InetAddress> addressesOf(String host) {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        String own = ownName();
        if (host.equalsIgnoreCase(own)) {
            return List.of(loopback);
        }
        try {
            InetAddress address = InetAddress.getByName(host);
            return address.isLoopbackAddress()
                    ? Stream.of(loopback, address).distinct().toList()
                    : List.of(address);
        } catch (UnknownHostException e) {
            return withoutDomain(host).equalsIgnoreCase(withoutDomain(own)) ? List.of(loopback) : List.of();
        }
    }

    private static String ownName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException e) {
            return "localhost";
        }
    }

    private static String withoutDomain(String name) {
        return name.replaceFirst("\\..*", "");
    }

    /** Opens a socket that receives only from the session manager. */
    private static DatagramSocket connect(InetSocketAddress manager) throws IOException {
        InetAddress address = manager.getAddress();
        DatagramSocket socket = address.isLoopbackAddress() ? new DatagramSocket(0, address) : new DatagramSocket();
        socket.connect(manager);
        return socket;
    }

    /** Answers requests on this thread, for as long as the process lives. */
    public void serve(Opener opener, ManagedProgram program) {
        while (true) {
            try {
                answer(receive(), opener, program);
            } catch (IOException e) {
                program.log("the session manager has gone; the host plays on");
                return;
            }
        }
    }

    private void answer(Osc request, Opener opener, ManagedProgram program) throws IOException {
        boolean opening = request.address().equals(OPEN) && request.arguments().size() >= 3;
        if (!opening && !request.address().equals(SAVE)) {
            return;
        }
        try {
            if (opening) {
                project = null; // a project that did not open must not be saved over
                opener.open(Path.of(request.text(0)), request.text(2));
                project = Path.of(request.text(0));
            } else if (project == null) {
                throw HostException.refused("no project is open");
            } else {
                program.save(project);
            }
            setDirty(false);
            send(Osc.of("/reply", request.address(), "OK"));
        } catch (HostException | Refusal | InvalidPathException e) {
            program.log(String.valueOf(e.getMessage()));
            send(Osc.of(
                    "/error",
                    request.address(),
                    opening ? BAD_PROJECT : GENERAL_ERROR,
                    String.valueOf(e.getMessage())));
        }
    }

    /** Tells the session manager whether there are unsaved changes. Any thread may call it. */
    public synchronized void setDirty(boolean now) {
        if (now != dirty) {
            dirty = now;
            try {
                send(Osc.of(now ? "/nsm/client/is_dirty" : "/nsm/client/is_clean"));
            } catch (IOException managerIsGone) {
                // The session manager has gone, so there is nobody to tell.
            }
        }
    }

    private void send(Osc message) throws IOException {
        byte[] bytes = message.encode();
        socket.send(new DatagramPacket(bytes, bytes.length));
    }

    private Osc receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
        while (true) {
            socket.receive(packet);
            Osc message = Osc.decode(ByteBuffer.wrap(packet.getData(), 0, packet.getLength()));
            if (message != null) {
                return message;
            }
        }
    }
}
