package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.protocol.Status;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.web.WebHandler;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens on the control, feedback and web ports, and serves all connections on one thread. */
@SuppressWarnings("FutureReturnValueIgnored") // a refused client is closed even if the write fails
public final class Server implements AutoCloseable {
    public static final int MAX_CONNECTIONS = 128;

    private static final long REFUSAL_MILLIS = 200;

    private final ServerOptions options;
    private final ListeningPorts ports;
    private volatile @Nullable ClientPipeline pipeline;
    private int connections;

    /** Throws if a port cannot be had, so that this is reported early. Clients are refused until {@link #listen}. */
    public Server(ServerOptions options) {
        this.options = options;
        ports = new ListeningPorts(options, this::accept);
    }

    /** Lets clients connect, unless they can already. They wait for their replies until {@link #serve} is called. */
    public void listen() {
        ports.listen();
    }

    /** Starts answering clients. {@code onQuit} runs once the reply to {@code quit} has been sent. */
    public void serve(Dispatcher dispatcher, Consumer<String> warnings, Runnable onQuit) {
        pipeline = new ClientPipeline(dispatcher, options, onQuit, warnings);
        ports.startAccepting();
    }

    private void accept(Channel channel, PortKind kind) {
        if (connections >= MAX_CONNECTIONS) {
            channel.writeAndFlush(Unpooled.copiedBuffer(Status.FULL.reply() + '\0', UTF_8));
            Closer.closeAfter(channel, REFUSAL_MILLIS);
            return;
        }
        connections++;
        channel.closeFuture().addListener(closed -> connections--);
        Runnable connect = () -> requireNonNull(pipeline).install(channel, kind);
        if (kind == PortKind.WEB) {
            new WebHandler(
                            requireNonNull(options.web()),
                            options.token(),
                            requireNonNull(pipeline).dispatcher(),
                            connect)
                    .serve(channel);
        } else {
            connect.run();
        }
    }

    public int controlPort() {
        return ports.numberOf(PortKind.CONTROL);
    }

    public int feedbackPort() {
        return ports.numberOf(PortKind.FEEDBACK);
    }

    public int webPort() {
        return ports.numberOf(PortKind.WEB);
    }

    /** Returns the URL at which a browser on this machine reaches the panel. */
    public String panelAddress() {
        InetAddress address =
                options.address().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : options.address();
        return "http://" + NetUtil.toSocketAddressString(address.getHostAddress(), ports.numberOf(PortKind.WEB)) + "/";
    }

    @Override
    public void close() {
        ports.close();
    }
}
