package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.Threads;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The thread that does one instance's slow work. Offline there is none: the kernel works right after each run. */
final class Worker extends Handle {
    private static final int MIN_QUEUE_BYTES = 32 << 10;
    private static final int MAX_QUEUE_BYTES = 1 << 20;

    private static final long TIMEOUT_MILLIS = 10_000;
    private static final long DRAIN_TIMEOUT_MILLIS = 1000;

    private final @Nullable Thread thread;
    private final ReentrantLock working = new ReentrantLock(true); // fair, so that a busy plugin can be restored
    private volatile boolean stopping;

    /** A message of {@code largestMessage} bytes will fit, within reason. */
    Worker(Node node, int largestMessage, boolean offline) {
        super(
                KernelLv2.ph_worker_new(
                        node.borrow(),
                        (int) Math.min(Math.max(MIN_QUEUE_BYTES, 2L * largestMessage), MAX_QUEUE_BYTES),
                        offline),
                KernelLv2::ph_worker_free);
        thread = offline ? null : Threads.daemon("plugin-worker", this::run);
    }

    /** Work that was asked for earlier has waited until now. */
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
                // Until the queue is empty.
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

    /** Ends the thread. Work that was accepted is still done, as LV2 demands. False if it does not return. */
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

    /** Ends the thread once it is out of the plugin, which is not called again. */
    void abandon() {
        stopping = true;
        KernelLv2.ph_worker_abandon(borrow());
        KernelLv2.ph_worker_wake(borrow());
    }
}
