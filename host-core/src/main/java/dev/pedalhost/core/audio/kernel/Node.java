package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Runs one plugin in the kernel. Control thread, except for {@link #memory}. */
@SuppressWarnings("EnumOrdinal") // the enums mirror C's
public final class Node extends Handle {
    /** The value of the bypass mode slot that leaves bypassing to the plugin. Mirrors bypass.h. */
    public static final int BYPASS_BY_PLUGIN = 4;

    // The host's own controls, counted from the slot after the last port. They mirror ExtraSlot in controls.h.
    private static final int SLOT_BYPASS = 0;
    private static final int SLOT_BYPASS_MODE = 1;
    private static final int SLOT_CHANNEL = 2;
    private static final int EXTRA_SLOTS = 3;

    private static final int SPARE_SLOTS = 1;
    private static final long TIMEOUT_MILLIS = 5000;
    private static final AtomicInteger LAST_ID = new AtomicInteger();

    private final Kernel kernel;
    private final int id;
    private final PluginInfo info;
    private final NodeMemory memory;
    private int pauses = 1;
    private boolean used;

    private Node(Kernel kernel, int id, PluginInfo info, NodeMemory memory, int sampleRate) {
        super(make(kernel, id, info, memory, sampleRate), KernelApi::ph_node_free);
        this.kernel = kernel;
        this.id = id;
        this.info = info;
        this.memory = memory;
    }

    /** It has its initial values, and is paused until {@link #resume}. */
    public Node(Kernel kernel, PluginInfo info, int sampleRate) {
        this(
                kernel,
                LAST_ID.incrementAndGet(),
                info,
                new NodeMemory(info.ports().size() + EXTRA_SLOTS + SPARE_SLOTS),
                sampleRate);
    }

    private static @Nullable Pointer make(Kernel kernel, int id, PluginInfo info, NodeMemory memory, int sampleRate) {
        byte[] roles = new byte[info.ports().size()];
        for (PortInfo port : info.ports()) {
            roles[port.index()] = (byte) SlotRole.of(port).ordinal();
            memory.set(port.index(), port.input() ? port.range().initial() : 0);
        }
        memory.set(roles.length + SLOT_CHANNEL, -1);
        int[] streams = new int[StreamKind.values().length];
        for (PortInfo port : info.streams()) {
            streams[StreamKind.of(port).ordinal()]++;
        }
        return KernelApi.ph_node_new(
                kernel.borrow(),
                id,
                memory.borrow(),
                roles,
                roles.length,
                streams,
                sampleRate,
                info.has(PluginInfo.Trait.LIVE));
    }

    public PluginInfo info() {
        return info;
    }

    /** A port's slot is its index. */
    public NodeMemory memory() {
        return memory;
    }

    public int bypassSlot() {
        return info.ports().size() + SLOT_BYPASS;
    }

    public int bypassModeSlot() {
        return info.ports().size() + SLOT_BYPASS_MODE;
    }

    /** The one MIDI channel that its plugin hears, or -1. */
    public int channelSlot() {
        return info.ports().size() + SLOT_CHANNEL;
    }

    /** A slot that the kernel never reads. */
    public int spareSlot() {
        return info.ports().size() + EXTRA_SLOTS;
    }

    public void listen(KernelMessageReader.NodeListener listener) {
        kernel.messages().listen(id, listener);
    }

    /** Runs a job that must not overlap the plugin's run. Cycles go on without the plugin meanwhile. */
    public void whilePaused(Runnable job) {
        pauses++;
        try {
            if (!Threads.await(TIMEOUT_MILLIS, () -> KernelApi.ph_node_try_pause(borrow()))) {
                throw HostException.refused(info.uri() + " does not return from its run");
            }
            job.run();
        } finally {
            resume();
        }
    }

    public void resume() {
        if (--pauses == 0) {
            KernelApi.ph_node_resume(borrow());
        }
    }

    /** The caller goes on owning the processor, and may close the one before it. */
    public void use(Handle processor) {
        whilePaused(() -> {
            if (!KernelApi.ph_node_set_processor(borrow(), processor.borrow())) {
                throw new HostException(Reason.FULL, "there is not enough memory");
            }
        });
        used = true;
    }

    /** Whether it has had no plugin yet, so that its values are nobody's choice. */
    public boolean isNew() {
        return !used;
    }

    /** Any thread, but not after {@link #close}. It must have a MIDI input. */
    public void sendMidi(byte[] message) {
        if (!KernelApi.ph_node_send_midi(borrow(), message, message.length)) {
            throw new HostException(Reason.FULL, "the plugin has not taken in the earlier MIDI yet");
        }
    }

    /** Runs the plugin for no frames on this thread, so that it takes in its values and messages. */
    public void runEmpty() {
        whilePaused(() -> KernelApi.ph_node_run_empty(borrow()));
    }

    /** For when its MIDI is cut off, so that no note hangs. */
    public void endNotes() {
        KernelApi.ph_node_end_notes(borrow());
    }

    /** Why its plugin is no longer called, in words; null while all is well. */
    public @Nullable String fault() {
        int fault = KernelApi.ph_node_fault(borrow());
        return fault == FaultCode.NONE ? null : FaultCode.describe(fault);
    }

    /** While it is suspended, the dry signal passes. Ending that clears a fault too. */
    public void setSuspended(boolean suspended) {
        KernelApi.ph_node_set_fault(borrow(), suspended ? FaultCode.SUSPENDED : FaultCode.NONE);
    }

    /** In place of {@link #close}, if a faulted plugin may still point to it. */
    public void abandon() {
        kernel.messages().forget(id);
        KeepAlive.keep(this);
    }

    /** Once no plan holds it and its processor is closed. */
    @Override
    public void close() {
        kernel.messages().forget(id);
        super.close();
    }
}
