package dev.pedalhost.server.net;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import io.netty.bootstrap.ServerBootstrap;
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
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.nio.channels.spi.SelectorProvider;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/**
 * The server's listening sockets and its thread. They open in three steps: the ports are checked, then clients can
 * connect, and then they are accepted. Any thread.
 */
final class ListeningPorts implements AutoCloseable {
    private static final long CLOSE_TIMEOUT_MILLIS = 200;

    private record Sockets(EventLoopGroup loop, Map<PortKind, ChannelFuture> registered) {}

    private final InetAddress address;

    /** The ports in the order of opening. The control port is last, since mod-ui goes on to the feedback port at once. */
    private final Map<PortKind, Integer> numbers = new LinkedHashMap<>();

    private final CompletableFuture<Sockets> sockets;
    private final Map<PortKind, Channel> listeners = new EnumMap<>(PortKind.class);

    /** Throws if a port cannot be had. {@code onClient} gets each accepted connection, on the network thread. */
    ListeningPorts(ServerOptions options, BiConsumer<Channel, PortKind> onClient) {
        address = options.address();
        check(PortKind.CONTROL, options.controlPort());
        if (options.feedbackPort() >= 0) {
            check(PortKind.FEEDBACK, options.feedbackPort());
            numbers.put(PortKind.FEEDBACK, options.feedbackPort());
        }
        if (options.web() != null) {
            check(PortKind.WEB, options.web().port());
            numbers.put(PortKind.WEB, options.web().port());
        }
        numbers.put(PortKind.CONTROL, options.controlPort());
        // Loading Netty takes about as long as joining JACK, so it is done meanwhile.
        sockets = CompletableFuture.supplyAsync(() -> register(onClient), job -> Threads.start("network-start", job));
    }

    /** Tries a port with a socket that does not listen, so that no client can connect to it. */
    private void check(PortKind kind, int port) {
        try (SocketChannel trial = SocketChannel.open(
                address instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6)) {
            trial.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(new InetSocketAddress(address, port));
        } catch (IOException | UnsupportedOperationException e) {
            throw cannotListen(kind, port, e);
        }
    }

    private Sockets register(BiConsumer<Channel, PortKind> onClient) {
        EventLoopGroup loop = new NioEventLoopGroup(1, (ThreadFactory) job -> Threads.daemon("network", job));
        InternetProtocolFamily family =
                address instanceof Inet4Address ? InternetProtocolFamily.IPv4 : InternetProtocolFamily.IPv6;
        ChannelFactory<ServerChannel> channels = () -> new NioServerSocketChannel(SelectorProvider.provider(), family);
        Map<PortKind, ChannelFuture> registered = new EnumMap<>(PortKind.class);
        for (PortKind kind : numbers.keySet()) {
            ServerBootstrap bootstrap = new ServerBootstrap()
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
                            onClient.accept(channel, kind);
                        }
                    });
            registered.put(kind, bootstrap.register());
        }
        return new Sockets(loop, registered);
    }

    /** Lets clients connect, unless they can already. Throws if a port has been taken since the check. */
    synchronized void listen() {
        numbers.forEach((kind, port) -> listeners.computeIfAbsent(kind, absent -> bind(kind, port)));
    }

    private Channel bind(PortKind kind, int port) {
        ChannelFuture step =
                requireNonNull(sockets.join().registered().get(kind)).awaitUninterruptibly();
        if (step.isSuccess()) {
            step = step.channel().bind(new InetSocketAddress(address, port)).awaitUninterruptibly();
        }
        if (!step.isSuccess()) {
            throw cannotListen(kind, port, step.cause());
        }
        return step.channel();
    }

    private HostException cannotListen(PortKind kind, int port, Throwable failure) {
        String cause = String.valueOf(failure.getMessage());
        String advice = cause.contains("in use")
                ? "it is in use; stop the program that has it, or choose another with " + kind.flag
                : cause + "; choose another address or port";
        return HostException.refused("cannot listen on " + address.getHostAddress() + " port " + port + ": " + advice);
    }

    /** Accepts the clients that wait, and all later ones. */
    synchronized void startAccepting() {
        listen();
        listeners.values().forEach(listener -> listener.config().setAutoRead(true));
    }

    /** Returns the number of a port that listens. */
    synchronized int numberOf(PortKind kind) {
        return ((InetSocketAddress) requireNonNull(listeners.get(kind)).localAddress()).getPort();
    }

    @Override
    public void close() {
        sockets.join()
                .loop()
                .shutdownGracefully(0, 0, TimeUnit.MILLISECONDS)
                .awaitUninterruptibly(CLOSE_TIMEOUT_MILLIS);
    }
}
