package dev.pedalhost.kernel;

/** Threads that help the audio thread with the tasks of a plan, while they are on duty. */
public final class Crew extends Handle {
    private final int threads;

    /** {@code threads} counts the audio thread too. {@code priority} is its real-time priority, or 0. */
    public Crew(Kernel kernel, int threads, int priority) {
        super(KernelApi.ph_crew_new(kernel.borrow(), threads - 1, priority), KernelApi::ph_crew_free);
        this.threads = threads;
    }

    public int threads() {
        return threads;
    }

    public void setOnDuty(boolean onDuty) {
        KernelApi.ph_crew_set_on_duty(borrow(), onDuty);
    }
}
