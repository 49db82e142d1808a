package dev.pedalhost.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.protocol.Status;
import dev.pedalhost.server.command.Dispatcher;
import dev.pedalhost.server.web.WebHandler;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens on the control, feedback and web ports, and serves all connections on one thread. */
@SuppressWarnings("FutureReturnValueIgnored") // a refused client is closed even if the write fails
public final class Server implements AutoCloseable {
    public static final int MAX_CONNECTIONS = 128;

    private static final long REFUSAL_MILLIS = 200;

    private final ServerOptions options;
    private final EventLoopGroup loop = new NioEventLoopGroup(1, (ThreadFactory) job -> Threads.daemon("network", job));
    private final Map<PortKind, Channel> listeners = new EnumMap<>(PortKind.class);
    private volatile @Nullable ClientPipeline pipeline;
    private int connections;

    /** Binds the ports, so that one which is in use is reported early. Clients wait until {@link #serve} is called. */
    public Server(ServerOptions options) {
        this.options = options;
        try {
            listen(options.controlPort(), PortKind.CONTROL);
            if (options.feedbackPort() >= 0) {
                listen(options.feedbackPort(), PortKind.FEEDBACK);
            }
            if (options.web() != null) {
                listen(options.web().port(), PortKind.WEB);
            }
        } catch (HostException e) {
            close();
            throw e;
        }
    }

    private void listen(int port, PortKind kind) {
        InternetProtocolFamily family =
                options.address() instanceof Inet4Address ? InternetProtocolFamily.IPv4 : InternetProtocolFamily.IPv6;
        ChannelFactory<ServerChannel> channels = () -> new NioServerSocketChannel(SelectorProvider.provider(), family);
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channelFactory(channels)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        accept(channel, kind);
                    }
                })
                .bind(options.address(), port)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            String cause = String.valueOf(bound.cause().getMessage());
            String advice = cause.contains("in use")
                    ? "it is in use; stop the program that has it, or choose another with " + kind.flag
                    : cause + "; choose another address or port";
            throw HostException.refused(
                    "cannot listen on " + options.address().getHostAddress() + " port " + port + ": " + advice);
        }
        listeners.put(kind, bound.channel());
    }

    /** Starts accepting clients. {@code onQuit} runs once the reply to {@code quit} has been sent. */
    public void serve(Dispatcher dispatcher, Consumer<String> warnings, Runnable onQuit) {
        pipeline = new ClientPipeline(dispatcher, options, onQuit, warnings);
        listeners.values().forEach(listener -> listener.config().setAutoRead(true));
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
            WebHandler.serve(channel, requireNonNull(options.web()), connect);
        } else {
            connect.run();
        }
    }

    public int controlPort() {
        return portOf(PortKind.CONTROL);
    }

    public int feedbackPort() {
        return portOf(PortKind.FEEDBACK);
    }

    /** Returns the URL at which a browser on this machine reaches the panel. */
    public String panelAddress() {
        InetAddress address =
                options.address().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : options.address();
        return "http://" + NetUtil.toSocketAddressString(address.getHostAddress(), portOf(PortKind.WEB)) + "/";
    }

    private int portOf(PortKind kind) {
        return ((InetSocketAddress) requireNonNull(listeners.get(kind)).localAddress()).getPort();
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 0, TimeUnit.MILLISECONDS).awaitUninterruptibly(200);
    }
}
