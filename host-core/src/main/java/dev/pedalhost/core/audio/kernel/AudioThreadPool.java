package dev.pedalhost.core.audio.kernel;

/** A pool of kernel threads that run a plan's tasks in parallel with the audio thread, while the pool is active. */
public final class AudioThreadPool extends Handle {
    private final int threads;

    /**
     * Starts the pool. {@code threads} includes the audio thread, and {@code priority} is that thread's real-time
     * priority, or 0.
     */
    public AudioThreadPool(Kernel kernel, int threads, int priority) {
        super(KernelApi.ph_thread_pool_new(kernel.borrow(), threads - 1, priority), KernelApi::ph_thread_pool_free);
        this.threads = threads;
    }

    public int threads() {
        return threads;
    }

    public void setActive(boolean active) {
        KernelApi.ph_thread_pool_set_active(borrow(), active);
    }
}
