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

/** The thread that takes the kernel's messages (messages.h) and hands them to listeners, which must be quick. */
public final class KernelMessageReader {
    private static final int MAX_MESSAGE_BYTES = 128 << 10;
    private static final int HEADER = 16;
    private static final long DROP_REPORT_NANOS = 1_000_000_000L;

    /** Hears what concerns one node. */
    public interface NodeListener {
        void controlChanged(int slot, float value);

        void outputsChanged();

        /** The buffer is valid during the call only. */
        void pluginMessage(ByteBuffer message);

        void portStateChanged(int slot, int state);

        void logged(int level, String text);

        void faulted();

        void madeBadSamples();
    }

    /** Hears what concerns the host as a whole. */
    public interface Listener {
        default void midi(int frameTime, int status, int first, int second) {}

        default void levelsHeard() {}

        default void rollingChanged(boolean rolling) {}

        default void foreignTempo(float beatsPerBar, float beatsPerMinute) {}

        default void portAdded(String port, boolean midiHardware) {}

        /** The address of JACK's event, which is to be answered. */
        default void sessionRequested(long event) {}

        default void connectionChanged(String source, String destination, boolean made) {}

        default void periodChanged(int frames) {}

        default void xrun() {}

        default void serverGone() {}

        /** Some of JACK's notifications were lost. */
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

    /** Messages wait in the kernel until then, so that listeners can be added first. */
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

    /** Acts on a MIDI message as if it had come from the kernel. */
    public void midi(int frameTime, int status, int first, int second) {
        notifyListeners(listener -> listener.midi(frameTime, status, first, second));
    }

    private void run() {
        while (!stopped) {
            KernelApi.ph_kernel_wait(kernel);
            drain();
        }
    }

    /** Hands over all that is waiting. A render calls it between cycles, in place of the thread. */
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
        int kind = message.getInt(0);
        int a = message.getInt(8);
        int b = message.getInt(12);
        NodeListener node = nodes.get(message.getInt(4));
        if (node != null) {
            dispatchToNode(node, kind, a, b, size);
            return;
        }
        switch (kind) {
            case 1 -> midi(a, b & 0xFF, b >> 8 & 0x7F, b >> 16 & 0x7F);
            case 7 -> notifyListeners(Listener::levelsHeard);
            case 8 -> notifyListeners(listener -> listener.rollingChanged(a != 0));
            case 9 ->
                notifyListeners(listener -> listener.foreignTempo(Float.intBitsToFloat(a), Float.intBitsToFloat(b)));
            case 10 -> notifyListeners(listener -> listener.portAdded(text(size), a != 0));
            case 11 -> {
                String[] ends = text(size).split("\0", -1);
                notifyListeners(listener -> listener.connectionChanged(ends[0], ends[1], a != 0));
            }
            case 12 -> notifyListeners(listener -> listener.periodChanged(a));
            case 13 -> notifyListeners(Listener::xrun);
            case 14 -> notifyListeners(Listener::serverGone);
            case 15 -> notifyListeners(listener -> listener.sessionRequested(message.getLong(HEADER)));
            default -> {} // from a node that is gone
        }
    }

    private void dispatchToNode(NodeListener node, int kind, int a, int b, int size) {
        switch (kind) {
            case 2 -> node.controlChanged(a, Float.intBitsToFloat(b));
            case 3 -> node.outputsChanged();
            case 4 -> node.pluginMessage(message.slice(HEADER, size - HEADER).order(ByteOrder.nativeOrder()));
            case 5 -> node.portStateChanged(a, b);
            case 6 -> node.logged(a, text(size));
            case 16 -> node.faulted();
            case 17 -> node.madeBadSamples();
            default -> throw new IllegalStateException("unknown kernel message " + kind);
        }
    }

    private String text(int size) {
        return new String(memory.getByteArray(HEADER, size - HEADER), UTF_8);
    }

    private void notifyListeners(Consumer<Listener> call) {
        listeners.forEach(call);
    }
}
