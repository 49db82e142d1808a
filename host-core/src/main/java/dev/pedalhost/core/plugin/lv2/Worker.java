package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The thread that runs one instance's LV2 worker. An offline render starts no thread, because the kernel does the work
 * right after each run.
 */
final class Worker extends Handle {
    private static final int MIN_QUEUE_BYTES = 32 << 10;
    private static final int MAX_QUEUE_BYTES = 1 << 20;

    private static final long TIMEOUT_MILLIS = 10_000;
    private static final long DRAIN_TIMEOUT_MILLIS = 1000;

    private final @Nullable Thread thread;
    // The lock is fair, so that a plugin that always has work can still be restored.
    private final ReentrantLock working = new ReentrantLock(true);
    private volatile boolean stopping;

    /** Creates a worker whose queues are sized for messages of {@code largestMessage} bytes, up to a limit. */
    Worker(Node node, int largestMessage, boolean offline) {
        super(
                KernelLv2.ph_worker_new(
                        node.borrow(),
                        (int) Math.min(Math.max(MIN_QUEUE_BYTES, 2L * largestMessage), MAX_QUEUE_BYTES),
                        offline),
                KernelLv2::ph_worker_free);
        thread = offline ? null : Threads.daemon("plugin-worker", this::run);
    }

    /** Attaches the plugin and starts the thread. Work that the plugin scheduled earlier is done now. */
    void start(@Nullable Pointer workerInterface, Pointer plugin) {
        KernelLv2.ph_worker_attach(borrow(), workerInterface, plugin);
        if (thread != null) {
            thread.start();
        }
    }

    private void run() {
        while (!stopping) {
            KernelLv2.ph_worker_wait(borrow());
            while (!stopping && workOnce()) {
                // This repeats until the queue is empty.
            }
        }
    }

    private boolean workOnce() {
        working.lock();
        try {
            return KernelLv2.ph_worker_work(borrow());
        } finally {
            working.unlock();
        }
    }

    /** Runs a job that must not overlap the plugin's work. */
    void whileIdle(Runnable job) {
        try {
            if (!working.tryLock(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)) {
                throw HostException.refused("the plugin's worker does not return");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw HostException.refused("the host is ending");
        }
        try {
            job.run();
        } finally {
            working.unlock();
        }
    }

    /**
     * Stops the thread, and does the work that is still queued, as LV2 requires. Returns false if the plugin's work
     * does not return.
     */
    boolean finish() {
        stopping = true;
        if (thread != null && thread.isAlive()) {
            KernelLv2.ph_worker_wake(borrow());
            if (!Threads.await(TIMEOUT_MILLIS, () -> !thread.isAlive())) {
                return false;
            }
        }
        Threads.await(DRAIN_TIMEOUT_MILLIS, () -> !workOnce());
        return true;
    }

    /** Makes sure that the plugin is never called again. The thread ends once any current call has returned. */
    void abandon() {
        stopping = true;
        KernelLv2.ph_worker_abandon(borrow());
        KernelLv2.ph_worker_wake(borrow());
    }

    /** Runs one of the calls that LV2 lets overlap no other. {@code worker} is null if the plugin has none. */
    static void exclusively(@Nullable Worker worker, Node node, Runnable job) {
        // The worker comes first, because waiting for it can take long, and the plugin is heard until it is paused.
        if (worker == null) {
            node.whilePaused(job);
        } else {
            worker.whileIdle(() -> node.whilePaused(job));
        }
    }
}
