package dev.pedalhost.core.audio.kernel;

import dev.pedalhost.core.model.event.Events;

/** The kernel state that all nodes of one host share. Any thread may use it. */
public final class Kernel extends Handle {
    /** The rig's controls that the kernel reads. They mirror volume.h. */
    public enum RigSlot {
        VOLUME,
        MUTE,
        TUNER,
        /** Mutes the output while cables are changed. */
        REWIRING
    }

    private final KernelMessageReader messages;
    private final NodeMemory rig = new NodeMemory(RigSlot.values().length);
    private final Object batchLock = new Object();
    private volatile boolean processing = true;

    public Kernel(Events events) {
        super(KernelApi.ph_kernel_new(), KernelApi::ph_kernel_free);
        messages = new KernelMessageReader(borrow(), events);
        KernelApi.ph_kernel_set_rig(borrow(), rig.borrow());
    }

    /** Returns where one of the rig's controls is. */
    @SuppressWarnings("EnumOrdinal")
    public DirectMapping.Target rigControl(RigSlot slot) {
        return new DirectMapping.Target(rig, slot.ordinal(), -1);
    }

    /** Starts catching plugins' crashes and hangs, permanently and for the whole process. */
    public static void installGuard(int audioPriority) {
        KernelApi.ph_guard_install(audioPriority);
    }

    public KernelMessageReader messages() {
        return messages;
    }

    public boolean isProcessing() {
        return processing;
    }

    public synchronized void setProcessing(boolean on) {
        processing = on;
        KernelApi.ph_kernel_set_processing(borrow(), on);
    }

    public void setTempo(float beatsPerBar, float beatsPerMinute) {
        KernelApi.ph_kernel_set_tempo(borrow(), beatsPerBar, beatsPerMinute);
    }

    /**
     * Runs a job whose control changes all reach their plugins in the same cycle. The job must be quick, because all
     * other control changes wait for it too.
     */
    public void together(Runnable job) {
        if (Thread.holdsLock(batchLock)) {
            job.run();
            return;
        }
        synchronized (batchLock) {
            KernelApi.ph_kernel_toggle_batch(borrow());
            try {
                job.run();
            } finally {
                KernelApi.ph_kernel_toggle_batch(borrow());
            }
        }
    }

    /** Returns how many messages have been dropped because a queue was full. */
    public long drops() {
        return Integer.toUnsignedLong(KernelApi.ph_kernel_drops(borrow()));
    }

    @Override
    public void close() {
        messages.stop();
        super.close();
    }
}
