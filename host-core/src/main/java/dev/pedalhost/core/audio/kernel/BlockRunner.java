package dev.pedalhost.core.audio.kernel;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The kernel object that runs the host's blocks in an isolated plugin's process (block_runner.c). It lasts as long as that
 * process. Any thread.
 */
public final class BlockRunner {
    static {
        KernelApi.bind(BlockRunner.class);
    }

    private final Pointer runner;

    public BlockRunner(Node node, Path sharedMemory, int maxFrames) {
        Pointer made = ph_block_runner_new(node.borrow(), sharedMemory.toString(), maxFrames);
        if (made == null) {
            throw HostException.refused("its process cannot open the host's shared memory, " + sharedMemory);
        }
        runner = made;
    }

    /** Starts the threads, once the node has its processor. Returns false if the real-time priority was refused. */
    public boolean start(int priority) {
        int result = ph_block_runner_start(runner, priority);
        if (result < 0) {
            throw new HostException(Reason.FULL, "its process cannot start a thread");
        }
        return result > 0;
    }

    public boolean hasFixedFrames() {
        return ph_block_runner_has_fixed_frames(runner);
    }

    /** Sets an input to the host's value. */
    public void give(int slot, float value) {
        ph_block_runner_give(runner, slot, value);
    }

    /** Returns the value that the plugin has given one of its own inputs since the host last knew it, or NaN. */
    public float takeChange(int slot) {
        return ph_block_runner_take_change(runner, slot);
    }

    /** Notes that the plugin has been sent something, so that the host does not take it for idle before its next run. */
    public void disturb() {
        ph_block_runner_disturb(runner);
    }

    private static native @Nullable Pointer ph_block_runner_new(Pointer node, String path, int maxFrames);

    private static native int ph_block_runner_start(Pointer runner, int priority);

    private static native boolean ph_block_runner_has_fixed_frames(Pointer runner);

    private static native void ph_block_runner_give(Pointer runner, int slot, float value);

    private static native float ph_block_runner_take_change(Pointer runner, int slot);

    private static native void ph_block_runner_disturb(Pointer runner);
}
