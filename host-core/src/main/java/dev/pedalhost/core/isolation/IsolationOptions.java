package dev.pedalhost.core.isolation;

import dev.pedalhost.core.platform.threads.Progress;

/**
 * How a host isolates plugins.
 *
 * @param all whether every plugin is isolated
 * @param maxMebibytes the memory that one plugin's process may fill; 0 means three quarters of the machine's
 */
public record IsolationOptions(boolean all, int maxMebibytes) {
    public static final IsolationOptions ON_REQUEST = new IsolationOptions(false, 0);

    long maxBytes() {
        return maxMebibytes > 0 ? (long) maxMebibytes << 20 : Progress.memoryOfMachine() / 4 * 3;
    }
}
