package dev.pedalhost.core.plugin.lv2;

import dev.pedalhost.core.platform.natives.ChildProcesses;
import dev.pedalhost.core.platform.threads.Threads;
import dev.pedalhost.core.plugin.lv2.ui.UiFeatures;
import dev.pedalhost.core.plugin.lv2.ui.UiProcess;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** Where a user interface runs, with the pipes that lead there. It ends when {@code toUi} is closed. */
record UiRunner(InputStream fromUi, OutputStream toUi, CompletableFuture<Integer> exitStatus, Runnable awaitOrKill) {
    private static final long CLOSE_MILLIS = 1000;

    /** Toolkits must be used from one thread for as long as the process lives. */
    private static final Executor UI_THREAD =
            Executors.newSingleThreadExecutor(job -> Threads.daemon("plugin-ui", job));

    static UiRunner inProcess(List<String> arguments) throws IOException {
        Process process = ChildProcesses.java(UiProcess.class, arguments).start();
        return new UiRunner(
                process.getInputStream(),
                process.getOutputStream(),
                process.onExit().thenApply(Process::exitValue),
                () -> ChildProcesses.awaitOrKill(process));
    }

    /** Runs the user interface in this process, which must be an isolated plugin's own. */
    static UiRunner onThread(List<String> arguments, UiFeatures.Instance instance) throws IOException {
        Pipe toUi = Pipe.open();
        Pipe fromUi = Pipe.open();
        CompletableFuture<Integer> status = CompletableFuture.supplyAsync(
                () -> UiProcess.showBeside(
                        instance,
                        arguments,
                        Channels.newInputStream(toUi.source()),
                        Channels.newOutputStream(fromUi.sink())),
                UI_THREAD);
        return new UiRunner(
                Channels.newInputStream(fromUi.source()),
                Channels.newOutputStream(toUi.sink()),
                status,
                () -> Threads.await(CLOSE_MILLIS, status::isDone));
    }
}
