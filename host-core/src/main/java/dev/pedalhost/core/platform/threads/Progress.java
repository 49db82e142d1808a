package dev.pedalhost.core.platform.threads;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Tells a plugin that is loading something large from one that hangs: the first moves data or fills memory. One thread at a
 * time may use it.
 */
public final class Progress {
    private static final long MIN_MOVED_BYTES = 256 << 10;
    private static final long MIN_GROWTH_BYTES = 2 << 20;

    private final Path process;
    private final Path task;
    private long moved;
    private long resident;

    /** Both arguments are folders in {@code /proc}. {@code task} is one of the process's threads, or the whole process. */
    public Progress(Path process, Path task) {
        this.process = process;
        this.task = task;
        hasAdvanced();
    }

    /** Returns whether there has been progress since the last time that this returned true. */
    public boolean hasAdvanced() {
        long movedNow = sum(task.resolve("io"), "rchar:", "wchar:") + sum(process.resolve("io"), "read_bytes:");
        long residentNow = residentBytes(process);
        boolean advanced = movedNow - moved >= MIN_MOVED_BYTES || residentNow - resident >= MIN_GROWTH_BYTES;
        if (advanced) {
            moved = movedNow;
            resident = Math.max(resident, residentNow);
        }
        return advanced;
    }

    /** Returns whether any thread of the process computes or waits for a disk at this moment. */
    public boolean isBusy() {
        String[] threads = process.resolve("task").toFile().list();
        return threads != null
                && Arrays.stream(threads)
                        .map(thread ->
                                read(process.resolve("task").resolve(thread).resolve("stat")))
                        .anyMatch(stat -> stat.startsWith(") R", stat.lastIndexOf(')'))
                                || stat.startsWith(") D", stat.lastIndexOf(')')));
    }

    /** Returns the memory that a process has filled, or 0 if it has gone. */
    public static long residentBytes(Path process) {
        return sum(process.resolve("status"), "VmRSS:", "VmSwap:") << 10;
    }

    public static long memoryOfMachine() {
        return sum(Path.of("/proc/meminfo"), "MemTotal:") << 10;
    }

    private static long sum(Path file, String... labels) {
        long sum = 0;
        for (String line : read(file).lines().toList()) {
            for (String label : labels) {
                sum += line.startsWith(label)
                        ? Long.parseLong(
                                line.substring(label.length()).replace("kB", "").strip())
                        : 0;
            }
        }
        return sum;
    }

    private static String read(Path file) {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException gone) {
            return "";
        }
    }
}
