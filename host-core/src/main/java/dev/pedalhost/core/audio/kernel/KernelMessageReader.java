package dev.pedalhost.core.audio.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * The thread that reads the kernel's messages (messages.h) and passes them to listeners. Listeners must be quick,
 * because all later messages wait for them.
 */
public final class KernelMessageReader {
    private static final int MAX_MESSAGE_BYTES = 128 << 10;
    private static final long DROP_REPORT_NANOS = 1_000_000_000L;

    // The byte offsets and the size of Message in messages.h. The payload follows it.
    private static final int HEADER_KIND = 0;
    private static final int HEADER_NODE = 4;
    private static final int HEADER_A = 8;
    private static final int HEADER_B = 12;
    private static final int HEADER_BYTES = 16;

    /** Receives the messages about one node. */
    public interface NodeListener {
        default void controlChanged(int slot, float value) {}

        default void outputsChanged() {}

        /** Receives data in the plugin format's own encoding. The buffer is valid only during the call. */
        void pluginMessage(ByteBuffer message);

        void portStateChanged(int slot, int state);

        void logged(int level, String text);

        void faulted();

        default void madeBadSamples() {}

        default void receivedBadSamples() {}
    }

    /** Receives the messages that are not about a particular node. */
    public interface Listener {
        default void midi(int frameTime, int status, int first, int second) {}

        /** Hears that MIDI has reached a {@link DirectMapping}, which has set this value, or none if it is NaN. */
        default void mapped(int id, float value) {}

        default void peaksMeasured() {}

        default void rollingChanged(boolean rolling) {}

        default void externalTempo(float beatsPerBar, float beatsPerMinute) {}

        default void portAdded(String port, boolean midiHardware) {}

        /** Receives a session request. {@code event} is the address of JACK's event, which the listener must answer. */
        default void sessionRequested(long event) {}

        default void connectionChanged(String source, String destination, boolean made) {}

        default void periodChanged(int frames) {}

        default void xrun() {}

        default void serverGone() {}

        /** Reports that some of JACK's notifications were dropped because their queue was full. */
        default void messagesDropped() {}
    }

    private final Pointer kernel;
    private final Events events;
    private final Map<Integer, NodeListener> nodes = new ConcurrentHashMap<>();
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final Memory memory = new Memory(MAX_MESSAGE_BYTES);
    private final ByteBuffer message = memory.getByteBuffer(0, MAX_MESSAGE_BYTES);
    private final Thread thread = Threads.daemon("kernel-messages", this::run);
    private volatile boolean stopped;
    private int drops;
    private int driverDrops;
    private long lastDropReport = System.nanoTime() - DROP_REPORT_NANOS;

    KernelMessageReader(Pointer kernel, Events events) {
        this.kernel = kernel;
        this.events = events;
    }

    /** Starts the thread. Messages stay queued in the kernel until this call, so that listeners can be added first. */
    public void start() {
        thread.start();
    }

    public void stop() {
        stopped = true;
        if (thread.isAlive()) {
            KernelApi.ph_kernel_wake(kernel);
            Threads.join(thread);
        }
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    void listen(int node, NodeListener listener) {
        nodes.put(node, listener);
    }

    void forget(int node) {
        nodes.remove(node);
    }

    /** Passes a MIDI message to the listeners on the calling thread, in the same way as one from the kernel. */
    public void midi(int frameTime, int status, int first, int second) {
        notifyListeners(listener -> listener.midi(frameTime, status, first, second));
    }

    private void run() {
        while (!stopped) {
            KernelApi.ph_kernel_wait(kernel);
            drain();
        }
    }

    /**
     * Passes all queued messages to the listeners. An offline render calls it between cycles instead of starting the
     * thread.
     */
    public void drain() {
        for (int size; !stopped && (size = KernelApi.ph_kernel_take(kernel, memory)) > 0; ) {
            try {
                dispatch(size);
            } catch (HostException e) {
                events.warn(e.explanation());
            } catch (RuntimeException e) {
                thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
            }
            reportDrops();
        }
        reportDrops();
    }

    private void reportDrops() {
        int total = KernelApi.ph_kernel_drops(kernel);
        if (total == drops) {
            return;
        }
        drops = total;
        if (System.nanoTime() - lastDropReport >= DROP_REPORT_NANOS) {
            lastDropReport = System.nanoTime();
            events.warn("messages from the audio thread were lost to a full queue, " + Integer.toUnsignedString(total)
                    + " so far");
        }
        int ofDriver = KernelApi.ph_kernel_driver_drops(kernel);
        if (ofDriver != driverDrops) {
            driverDrops = ofDriver;
            notifyListeners(Listener::messagesDropped);
        }
    }

    private void dispatch(int size) {
        int kind = message.getInt(HEADER_KIND);
        int a = message.getInt(HEADER_A);
        int b = message.getInt(HEADER_B);
        NodeListener node = nodes.get(message.getInt(HEADER_NODE));
        if (node != null) {
            dispatchToNode(node, kind, a, b, size);
            return;
        }
        switch (kind) {
            case MessageKind.MIDI -> midi(a, b & 0xFF, b >> 8 & 0x7F, b >> 16 & 0x7F);
            case MessageKind.MAPPED -> notifyListeners(listener -> listener.mapped(a, Float.intBitsToFloat(b)));
            case MessageKind.PEAKS -> notifyListeners(Listener::peaksMeasured);
            case MessageKind.ROLLING -> notifyListeners(listener -> listener.rollingChanged(a != 0));
            case MessageKind.TEMPO ->
                notifyListeners(listener -> listener.externalTempo(Float.intBitsToFloat(a), Float.intBitsToFloat(b)));
            case MessageKind.PORT_ADDED -> notifyListeners(listener -> listener.portAdded(text(size), a != 0));
            case MessageKind.CONNECTION -> {
                String[] ends = text(size).split("\0", -1);
                notifyListeners(listener -> listener.connectionChanged(ends[0], ends[1], a != 0));
            }
            case MessageKind.PERIOD -> notifyListeners(listener -> listener.periodChanged(a));
            case MessageKind.XRUN -> notifyListeners(Listener::xrun);
            case MessageKind.SERVER_GONE -> notifyListeners(Listener::serverGone);
            case MessageKind.SESSION ->
                notifyListeners(listener -> listener.sessionRequested(message.getLong(HEADER_BYTES)));
            default -> {} // The message is from a node that has been removed.
        }
    }

    private void dispatchToNode(NodeListener node, int kind, int a, int b, int size) {
        switch (kind) {
            case MessageKind.CONTROL -> node.controlChanged(a, Float.intBitsToFloat(b));
            case MessageKind.OUTPUTS -> node.outputsChanged();
            case MessageKind.PLUGIN_DATA ->
                node.pluginMessage(
                        message.slice(HEADER_BYTES, size - HEADER_BYTES).order(ByteOrder.nativeOrder()));
            case MessageKind.PORT_STATE -> node.portStateChanged(a, b);
            case MessageKind.LOG -> node.logged(a, text(size));
            case MessageKind.FAULT -> node.faulted();
            case MessageKind.BAD_SAMPLES -> {
                if (a == 0) {
                    node.madeBadSamples();
                } else {
                    node.receivedBadSamples();
                }
            }
            default -> throw new IllegalStateException("unknown kernel message " + kind);
        }
    }

    private String text(int size) {
        return new String(memory.getByteArray(HEADER_BYTES, size - HEADER_BYTES), UTF_8);
    }

    private void notifyListeners(Consumer<Listener> call) {
        listeners.forEach(call);
    }

    /** Returns whether the caller is the reading thread, which cannot wait for its own end. */
    public boolean isCurrentThread() {
        return Thread.currentThread().equals(thread);
    }
}
