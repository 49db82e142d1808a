package dev.pedalhost.core.mapping.controlchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to the Control Chain daemon. Messages are NUL-terminated JSON objects, and only one request is under way
 * at a time.
 */
final class DaemonConnection implements AutoCloseable {
    private static final int MAX_REQUEST_BYTES = 8000;
    private static final int MAX_MESSAGE_BYTES = 1 << 20;
    private static final long TIMEOUT_SECONDS = 2;

    private record PendingRequest(String name, CompletableFuture<JsonElement> data) {}

    private final SocketChannel socket;
    private final BiConsumer<String, JsonObject> onEvent;
    private volatile @Nullable PendingRequest pending;

    /**
     * Connects to the daemon's socket. {@code onEvent} runs on the connection's reader thread, so it must not make a
     * request.
     */
    DaemonConnection(Path path, BiConsumer<String, JsonObject> onEvent) {
        this.onEvent = onEvent;
        try {
            socket = SocketChannel.open(UnixDomainSocketAddress.of(path));
        } catch (IOException e) {
            throw new HostException(Reason.NO_CONTROL_CHAIN, "no Control Chain daemon listens at " + path);
        }
        Threads.start("control-chain", this::read);
    }

    boolean isOpen() {
        return socket.isOpen();
    }

    /**
     * Sends a request and returns the data of its reply. A timeout closes the connection, because requests are not
     * numbered and a late reply could be taken for that of the next one.
     */
    synchronized JsonElement request(String name, JsonObject data) {
        JsonObject message = new JsonObject();
        message.addProperty("request", name);
        message.add("data", data);
        ByteBuffer bytes = UTF_8.encode(message + "\0");
        if (bytes.remaining() > MAX_REQUEST_BYTES) {
            throw new HostException(Reason.FULL, "the labels are too long for Control Chain");
        }
        CompletableFuture<JsonElement> reply = new CompletableFuture<>();
        pending = new PendingRequest(name, reply);
        try {
            socket.write(bytes);
            return reply.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException | ExecutionException | TimeoutException e) {
            // All of these failures are reported below as a missing answer.
        }
        close();
        throw new HostException(Reason.NO_CONTROL_CHAIN, "the Control Chain daemon did not answer " + name);
    }

    private void read() {
        ByteBuffer chunk = ByteBuffer.allocate(4096);
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        try {
            while (socket.read(chunk.clear()) >= 0 && message.size() < MAX_MESSAGE_BYTES) {
                for (int i = 0; i < chunk.position(); i++) {
                    if (chunk.get(i) == 0) {
                        dispatch(message.toString(UTF_8));
                        message.reset();
                    } else {
                        message.write(chunk.get(i));
                    }
                }
            }
        } catch (IOException closed) {
            // The connection is closed below, and the next request notices that.
        }
        close();
    }

    private void dispatch(String text) {
        try {
            JsonObject message = JsonParser.parseString(text).getAsJsonObject();
            PendingRequest request = pending;
            if (message.has("event")) {
                onEvent.accept(message.get("event").getAsString(), message.getAsJsonObject("data"));
            } else if (request != null
                    && message.has("reply")
                    && message.get("reply").getAsString().equals(request.name())) {
                request.data().complete(message.has("data") ? message.get("data") : JsonNull.INSTANCE);
            }
        } catch (RuntimeException malformed) {
            // Ignore a malformed message, because closing the connection would disable the footswitches.
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            // The socket is closed despite the error.
        }
    }
}
