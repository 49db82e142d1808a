package dev.pedalhost.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.protocol.Words;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A TCP connection to a running host. It is not thread-safe.
 *
 * <pre>{@code
 * try (HostClient host = HostClient.connect("127.0.0.1", 5555)) {
 *     String reply = host.send(HostClient.command("param_set", 0, "gain", -6.0));
 * }
 * }</pre>
 */
public final class HostClient implements Closeable {
    private static final int CONNECT_MILLIS = 5000;

    private final Socket socket;
    private final InputStream in;
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();

    private HostClient(Socket socket) throws IOException {
        this.socket = socket;
        this.in = new BufferedInputStream(socket.getInputStream());
    }

    /**
     * Connects to a control port or a feedback port.
     *
     * @param host the host name or IP address to connect to
     * @param port the TCP port; 5555 is the usual control port
     * @return the open connection
     * @throws IOException if nobody answers within five seconds
     */
    public static HostClient connect(String host, int port) throws IOException {
        Socket socket = new Socket();
        try {
            socket.setTcpNoDelay(true);
            socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
            return new HostClient(socket);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    /**
     * Builds a command line, quoting each argument so that it stays one word.
     *
     * @param name the command's name
     * @param arguments the command's arguments, as strings, numbers or booleans
     * @return the line to pass to {@link #send}
     */
    public static String command(String name, Object... arguments) {
        List<String> words = new ArrayList<>(List.of(name));
        for (Object argument : arguments) {
            words.add(argument instanceof Boolean on ? (on ? "1" : "0") : argument.toString());
        }
        return Words.join(words);
    }

    /**
     * Sends a command and waits for the next message from the host.
     *
     * @param command one command, without its NUL
     * @return the next message, which is the command's reply unless this connection also receives feedback
     * @throws IOException if the connection ends
     */
    public String send(String command) throws IOException {
        if (command.isEmpty() || command.indexOf(0) >= 0) {
            throw new IllegalArgumentException("a command cannot be empty or hold a NUL");
        }
        socket.getOutputStream().write((command + '\0').getBytes(UTF_8));
        socket.setSoTimeout(0);
        return readMessage();
    }

    /**
     * Waits for the next feedback message.
     *
     * @param timeout how long to wait
     * @return the next message, or an empty value if none arrives in time
     * @throws IOException if the connection ends
     */
    public Optional<String> receive(Duration timeout) throws IOException {
        socket.setSoTimeout((int) Math.min(Integer.MAX_VALUE, Math.max(1, timeout.toMillis())));
        try {
            return Optional.of(readMessage());
        } catch (SocketTimeoutException silent) {
            return Optional.empty();
        }
    }

    private String readMessage() throws IOException {
        for (int next = in.read(); next != 0; next = in.read()) {
            if (next < 0) {
                throw new EOFException("the host closed the connection");
            }
            partial.write(next);
        }
        String message = partial.toString(UTF_8);
        partial.reset();
        return message;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
