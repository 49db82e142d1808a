package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The kernel object that stands for an isolated plugin in its node (proxy.c). Any thread may use it, also after it has been
 * closed, when its methods do nothing.
 */
public final class ProxyProcessor extends Handle {
    static {
        KernelApi.bind(ProxyProcessor.class);
    }

    private boolean closed;

    public ProxyProcessor(Node node, int maxFrames) {
        super(ph_proxy_new(node.borrow(), maxFrames), ProxyProcessor::ph_proxy_free);
    }

    /** Returns the path by which the plugin's process opens the shared memory. It must not be closed yet. */
    public Path sharedMemory() {
        return Path.of("/proc/" + ProcessHandle.current().pid() + "/fd/" + ph_proxy_file(borrow()));
    }

    /** Tells it of the plugin's process, and whether the plugin takes only blocks of the full length. */
    public void attach(long processId, boolean fixedFrames) {
        ph_proxy_attach(borrow(), (int) processId, fixedFrames);
    }

    /** Reports that the plugin's process is lost, which is a fault of the node if that uses this processor. */
    public synchronized void lose() {
        if (!closed) {
            ph_proxy_lose(borrow());
        }
    }

    /** Returns how many blocks have come back too late to be heard. */
    public synchronized long lateBlocks() {
        return closed ? 0 : Integer.toUnsignedLong(ph_proxy_late_blocks(borrow()));
    }

    public void postControl(int slot, float value) {
        post(MessageKind.CONTROL, slot, Float.floatToRawIntBits(value), new byte[0]);
    }

    public void postPortState(int slot, int state) {
        post(MessageKind.PORT_STATE, slot, state, new byte[0]);
    }

    public void postLog(int level, byte[] text) {
        post(MessageKind.LOG, level, 0, text);
    }

    public void postData(byte[] data) {
        post(MessageKind.PLUGIN_DATA, 0, 0, data);
    }

    private synchronized void post(int kind, int a, int b, byte[] payload) {
        if (!closed) {
            ph_proxy_post(borrow(), kind, a, b, payload, payload.length);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        super.close();
    }

    private static native @Nullable Pointer ph_proxy_new(Pointer node, int maxFrames);

    private static native void ph_proxy_free(Pointer proxy);

    private static native int ph_proxy_file(Pointer proxy);

    private static native void ph_proxy_attach(Pointer proxy, int processId, boolean fixedFrames);

    private static native void ph_proxy_lose(Pointer proxy);

    private static native int ph_proxy_late_blocks(Pointer proxy);

    private static native void ph_proxy_post(Pointer proxy, int kind, int a, int b, byte[] payload, int size);
}
