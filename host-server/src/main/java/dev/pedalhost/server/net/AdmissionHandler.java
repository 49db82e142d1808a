package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pedalhost.protocol.HostCommands;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.protocol.Words;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.security.MessageDigest;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Accepts or rejects a client by its first command, and then removes itself from the pipeline. It rejects HTTP requests
 * and, if a token is required, any client that does not send the token first.
 */
@SuppressWarnings("FutureReturnValueIgnored") // a failed write or close ends in exceptionCaught
final class AdmissionHandler extends ChannelInboundHandlerAdapter {
    static final int MAX_BYTES_BEFORE_TOKEN = 4096;
    static final long TOKEN_TIMEOUT_SECONDS = 10;

    private static final List<String> HTTP_METHODS =
            List.of("GET", "HEAD", "POST", "PUT", "DELETE", "CONNECT", "OPTIONS", "TRACE", "PATCH", "PRI");

    private final @Nullable String token;
    private final Closer closer;
    private final IntSupplier pendingBytes;
    private final Runnable onAdmitted;
    private boolean admitted;

    /**
     * Creates the handler. {@code token} is null if no authentication is required. {@code pendingBytes} returns how
     * many bytes have arrived that are not a whole command yet.
     */
    AdmissionHandler(@Nullable String token, Closer closer, IntSupplier pendingBytes, Runnable onAdmitted) {
        this.token = token;
        this.closer = closer;
        this.pendingBytes = pendingBytes;
        this.onAdmitted = onAdmitted;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        if (token == null) {
            admit();
        } else {
            context.executor().schedule(this::rejectUnlessAdmitted, TOKEN_TIMEOUT_SECONDS, TimeUnit.SECONDS);
        }
    }

    private void admit() {
        admitted = true;
        onAdmitted.run();
    }

    private void rejectUnlessAdmitted() {
        if (!admitted) {
            closer.reject(Status.REFUSED, "sent no token");
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object request) {
        if (!(request instanceof Request.Text first)) {
            context.fireChannelRead(request);
        } else if (looksLikeHttp(first.command())) {
            closer.abort();
        } else if (token == null) {
            context.fireChannelRead(request).pipeline().remove(this);
        } else if (isValidAuth(first.command(), token)) {
            context.write(HostCommands.AUTH.successReply(), context.voidPromise());
            admit();
            context.pipeline().remove(this);
        } else {
            closer.reject(Status.REFUSED, "did not begin with the right token");
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (pendingBytes.getAsInt() > MAX_BYTES_BEFORE_TOKEN) {
            rejectUnlessAdmitted();
        }
        context.fireChannelReadComplete();
    }

    /** Recognises an HTTP request. A web page can make a browser send one, and its body would be taken for commands. */
    private static boolean looksLikeHttp(String command) {
        return HTTP_METHODS.stream().anyMatch(method -> command.startsWith(method + " "));
    }

    private static boolean isValidAuth(String command, String token) {
        List<String> words = Words.split(command);
        return words.size() == 2
                && words.get(0).equals(HostCommands.AUTH.name())
                && MessageDigest.isEqual(words.get(1).getBytes(UTF_8), token.getBytes(UTF_8));
    }
}
