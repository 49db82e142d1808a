package dev.pedalhost.core.audio.kernel;

/** Threads that help the audio thread with the tasks of a plan, while they are on duty. */
public final class AudioThreadPool extends Handle {
    private final int threads;

    /** {@code threads} counts the audio thread too. {@code priority} is its real-time priority, or 0. */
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
