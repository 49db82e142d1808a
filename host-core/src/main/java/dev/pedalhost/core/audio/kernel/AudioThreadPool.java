package dev.pedalhost.core.audio.kernel;

/** A pool of kernel threads that run a plan's tasks in parallel with the audio thread, while the pool is active. */
public final class AudioThreadPool extends Handle {
    private volatile int threads;

    /**
     * Starts the pool. {@code threads} includes the audio thread, and {@code priority} is that thread's real-time
     * priority, or 0.
     */
    public AudioThreadPool(Kernel kernel, int threads, int priority) {
        super(KernelApi.ph_thread_pool_new(kernel.borrow(), threads - 1, priority), KernelApi::ph_thread_pool_free);
        this.threads = threads;
    }

    /** Returns how many threads can run a cycle. That falls to 1 once the helpers have been refused their priority. */
    public int threads() {
        return threads;
    }

    public synchronized void setActive(boolean active) {
        if (KernelApi.ph_thread_pool_set_active(borrow(), active) != active) {
            threads = 1;
        }
    }
}
