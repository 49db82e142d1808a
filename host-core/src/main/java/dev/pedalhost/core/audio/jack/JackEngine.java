package dev.pedalhost.core.audio.jack;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.HostContext;

/** An engine that runs under JACK. Control thread only. */
public interface JackEngine extends Engine, AutoCloseable {
    /** Opens one kind of engine. */
    @FunctionalInterface
    interface Factory {
        /** {@code threads} is the most threads that may share a cycle. */
        JackEngine open(HostContext context, JackConnection jack, int threads);
    }

    /** Tells JACK of all edits that it has not been told of yet. Any thread. */
    default void publish() {}

    /** Hears that JACK has made or cut a connection, at any program's request. Called on the kernel-messages thread. */
    default void connectionChanged(String source, String destination, boolean connected) {}

    /** Hears that JACK's period has changed. Called on the kernel-messages thread. */
    default void periodChanged(int frames) {}

    /** Hears that some of JACK's notifications were lost to a full queue. Called on the kernel-messages thread. */
    default void notificationsLost() {}

    @Override
    default void close() {}
}
