package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.DryPairing;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The kernel object that runs one plugin. Only the control thread may use it, except for {@link #memory}. */
@SuppressWarnings("EnumOrdinal") // The enums mirror those in C.
public final class Node extends Handle {
    /** The value of the bypass mode slot that leaves bypassing to the plugin. It mirrors bypass.h. */
    public static final int BYPASS_BY_PLUGIN = 4;

    // The host's own controls, counted from the slot after the last port. They mirror ExtraSlot in controls.h.
    private static final int SLOT_BYPASS = 0;
    private static final int SLOT_BYPASS_MODE = 1;
    private static final int SLOT_CHANNEL = 2;
    private static final int SLOT_MIX = 3;
    private static final int SLOT_LEVEL = 4;
    private static final int SLOT_SHARE = 5;
    private static final int EXTRA_SLOTS = 6;

    private static final int SPARE_SLOTS = 1;
    private static final long TIMEOUT_MILLIS = 5000;
    private static final long FADE_TIMEOUT_MILLIS = 600;
    private static final int MAX_DEFERRAL_MILLIS = 2000;
    private static final int MIN_TIMED_FRAMES = 512;
    private static final AtomicInteger LAST_ID = new AtomicInteger();

    /** The node in the host's process, as the node in an isolated plugin's process sees it. */
    public interface Remote {
        void whilePaused(Runnable job);

        void deferControls();
    }

    private final Kernel kernel;
    private final int id;
    private final PluginInfo info;
    private final NodeMemory memory;
    private BooleanSupplier inCycles = () -> false;
    private @Nullable Remote remote;
    private int pauses = 1;
    private boolean used;
    private double unheardNanosPerFrame;

    private Node(Kernel kernel, int id, PluginInfo info, NodeMemory memory, int sampleRate) {
        super(make(kernel, id, info, memory, sampleRate), KernelApi::ph_node_free);
        this.kernel = kernel;
        this.id = id;
        this.info = info;
        this.memory = memory;
        KernelApi.ph_node_set_uri(borrow(), info.uri());
    }

    /** Creates a node whose controls have their default values. It is paused until {@link #resume} is called. */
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
        memory.set(roles.length + SLOT_MIX, 1);
        memory.set(roles.length + SLOT_SHARE, 1);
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
                DryPairing.of(info),
                sampleRate,
                info.has(PluginInfo.Trait.LIVE) ? 1 : 0);
    }

    public PluginInfo info() {
        return info;
    }

    /** Returns the node's shared values. The slot of a port is the port's index. */
    public NodeMemory memory() {
        return memory;
    }

    public int bypassSlot() {
        return info.ports().size() + SLOT_BYPASS;
    }

    public int bypassModeSlot() {
        return info.ports().size() + SLOT_BYPASS_MODE;
    }

    /** Returns the slot that holds the only MIDI channel that the plugin receives, or -1 for all channels. */
    public int channelSlot() {
        return info.ports().size() + SLOT_CHANNEL;
    }

    public int mixSlot() {
        return info.ports().size() + SLOT_MIX;
    }

    public int levelSlot() {
        return info.ports().size() + SLOT_LEVEL;
    }

    public int shareSlot() {
        return info.ports().size() + SLOT_SHARE;
    }

    /** Sets the frames by which the dry side of the mix is delayed. */
    public void setLatency(int frames) {
        if (!KernelApi.ph_node_set_latency(borrow(), frames)) {
            throw new HostException(Reason.FULL, "there is not enough memory");
        }
    }

    /** Returns a slot that the kernel never reads, for a control that only Java uses. */
    public int spareSlot() {
        return info.ports().size() + EXTRA_SLOTS;
    }

    public void listen(KernelMessageReader.NodeListener listener) {
        kernel.messages().listen(id, listener);
    }

    /** Tells the node how to know whether cycles reach it at present. Only then can it fade. */
    public void setInCycles(BooleanSupplier inCycles) {
        this.inCycles = inCycles;
    }

    /** Makes this node pass its pauses and deferrals on to the node that is heard. */
    public void standFor(Remote heard) {
        remote = heard;
    }

    /**
     * Runs a job that must not overlap the plugin's run. The plugin is faded out before it and in after it. In the meantime
     * the dry signal stands in, and MIDI is kept for later.
     */
    public void whilePaused(Runnable job) {
        if (remote != null && pauses == 0) {
            remote.whilePaused(() -> pauseFor(job));
        } else {
            pauseFor(job);
        }
    }

    private void pauseFor(Runnable job) {
        boolean fades = pauses++ == 0 && inCycles.getAsBoolean();
        try {
            if (fades) {
                KernelApi.ph_node_toggle_fade(borrow());
                Threads.await(FADE_TIMEOUT_MILLIS, () -> KernelApi.ph_node_is_faded(borrow()));
            }
            if (!Threads.await(TIMEOUT_MILLIS, () -> KernelApi.ph_node_try_pause(borrow()))) {
                throw HostException.refused(info.uri() + " does not return from its run");
            }
            job.run();
        } finally {
            if (fades) {
                KernelApi.ph_node_toggle_fade(borrow());
            }
            resume();
        }
    }

    public void resume() {
        if (--pauses == 0) {
            KernelApi.ph_node_resume(borrow());
        }
    }

    /** Makes the node run this processor. The caller still owns it, and may close the previous one afterwards. */
    public void use(Handle processor) {
        whilePaused(() -> {
            if (!KernelApi.ph_node_set_processor(borrow(), processor.borrow())) {
                throw new HostException(Reason.FULL, "there is not enough memory");
            }
        });
        used = true;
    }

    /** Returns whether the node has never had a processor, in which case nobody has chosen its values yet. */
    public boolean isNew() {
        return !used;
    }

    /**
     * Queues a MIDI message for the plugin, which must have a MIDI input. Any thread may call it until {@link #close}.
     */
    public void sendMidi(byte[] message) {
        if (!KernelApi.ph_node_send_midi(borrow(), message, message.length)) {
            throw new HostException(Reason.FULL, "the plugin has not taken in the earlier MIDI yet");
        }
    }

    /** Runs the plugin for zero frames on this thread, so that it receives its values and messages. */
    public void runEmpty() {
        whilePaused(() -> KernelApi.ph_node_run_empty(borrow()));
    }

    /**
     * Runs the plugin on this thread, where nobody hears it, for whole blocks of at least {@code frames} in all.
     *
     * @param levels the constant signal at each audio input
     * @param lowest the lower end of a range for each audio output, which is widened to include its samples
     * @param highest the upper ends
     */
    public void runUnheard(int frames, float[] levels, float[] lowest, float[] highest) {
        whilePaused(() -> {
            long start = System.nanoTime();
            KernelApi.ph_node_run_unheard(borrow(), frames, levels, lowest, highest);
            if (frames >= MIN_TIMED_FRAMES) {
                double nanos = (double) (System.nanoTime() - start) / frames;
                unheardNanosPerFrame = unheardNanosPerFrame == 0 ? nanos : Math.min(nanos, unheardNanosPerFrame);
            }
        });
    }

    /** Returns the time per frame that the plugin's quickest unheard run took, or 0 if it has had none. */
    public double unheardNanosPerFrame() {
        return unheardNanosPerFrame;
    }

    /** Keeps the values that are set next from the plugin until its worker has finished. Its bypass does not wait. */
    public void deferControls() {
        if (remote != null) {
            remote.deferControls();
            return;
        }
        int enabled = info.ports().stream()
                .filter(port -> port.designation() == PortInfo.Designation.ENABLED)
                .mapToInt(PortInfo::index)
                .findFirst()
                .orElse(-1);
        KernelApi.ph_node_defer_controls(borrow(), enabled, MAX_DEFERRAL_MILLIS);
    }

    /** Makes the plugin's next run release the notes and pedals that it holds. */
    public void releaseNotes() {
        KernelApi.ph_node_release_notes(borrow());
    }

    /** Ends every note in the plugin and beyond its MIDI outputs. Any thread may call it until {@link #close}. */
    public void panic() {
        KernelApi.ph_node_panic(borrow());
    }

    /** Describes why the plugin is no longer called, or returns null if it runs normally. */
    public @Nullable String fault() {
        int fault = KernelApi.ph_node_fault(borrow());
        return fault == FaultCode.NONE ? null : FaultCode.describe(fault);
    }

    /** Returns whether the fault is that an isolated plugin's process has ended, of which only Java can know more. */
    public boolean hasLostProcess() {
        return KernelApi.ph_node_fault(borrow()) == FaultCode.FAULT_PROCESS_ENDED;
    }

    /**
     * Stops or resumes calling the plugin. The dry signal passes while it is suspended, and resuming also clears a
     * fault.
     */
    public void setSuspended(boolean suspended) {
        KernelApi.ph_node_set_fault(borrow(), suspended ? FaultCode.SUSPENDED : FaultCode.NONE);
    }

    /**
     * Gives the node up without freeing it. Use it instead of {@link #close} if a faulted plugin may still point to the
     * node.
     */
    public void abandon() {
        kernel.messages().forget(id);
        KeepAlive.keep(this);
    }

    /** Frees the node. No plan in use may contain it, and its processor must be closed first. */
    @Override
    public void close() {
        kernel.messages().forget(id);
        super.close();
    }
}
