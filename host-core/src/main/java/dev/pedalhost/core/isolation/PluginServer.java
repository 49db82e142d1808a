package dev.pedalhost.core.isolation;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.BundleFormat;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.PluginPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The main loop of an isolated plugin's process. It starts the plugin with its format's own code, and answers the host's
 * calls. The main thread is the control thread here.
 */
public final class PluginServer {
    /** Opens the formats, as the host does. */
    @FunctionalInterface
    public interface FormatOpener {
        List<Format> open(PluginPaths paths, Consumer<String> warnings);
    }

    private final Channel channel = new Channel();
    private final FormatOpener formats;
    private volatile @Nullable ServedPlugin served;

    private PluginServer(FormatOpener formats) {
        this.formats = formats;
    }

    /** Serves the host on standard input and output. It never returns: the process ends with the host's pipe. */
    public static void run(FormatOpener formats) throws IOException {
        Thread.setDefaultUncaughtExceptionHandler((thread, bug) -> {
            // The host would otherwise wait for an answer that never comes.
            System.err.println(
                    "pedalhost: a plugin's process has failed: " + bug + " at " + Arrays.toString(bug.getStackTrace()));
            Natives.exitNow(1);
        });
        Natives.detachButDieWithParent();
        offerToOomKiller();
        PluginServer server = new PluginServer(formats);
        server.channel.start(
                Natives.takeStandardInput(),
                Natives.takeStandardOutput(),
                server::receive,
                nonsense -> Natives.exitNow(0));
        server.channel.control.serve(server::answer);
    }

    /** Makes Linux kill this process before the host when memory runs out. */
    private static void offerToOomKiller() {
        try {
            Files.writeString(Path.of("/proc/self/oom_score_adj"), "1000");
        } catch (IOException e) {
            // The host's own limit on memory still holds.
        }
    }

    private void warn(String text) {
        channel.tell(Op.WARNING, new PacketWriter().putText(text));
    }

    /** Acts on a notice. Called on the reading thread. */
    private void receive(Op op, PacketReader in) {
        try {
            requireNonNull(served).receive(op, in);
        } catch (HostException e) {
            warn(e.explanation());
        }
    }

    private void answer(Op op, PacketReader in, PacketWriter out) {
        if (op == Op.START) {
            start(Startup.unpack(in), in.getList(in::getFloat), out);
        } else {
            requireNonNull(served).answer(op, in, out);
        }
    }

    private void start(Startup startup, List<Float> values, PacketWriter out) {
        Kernel.installGuard(startup.priority());
        for (Format format : formats.open(startup.paths(), this::warn)) {
            if (format instanceof BundleFormat bundles) {
                startup.bundles().forEach(bundles::addBundle);
            }
            PluginInfo info = format.describe(startup.uri(), startup.sampleRate());
            if (info != null && Startup.portsOf(info).equals(startup.ports())) {
                ServedPlugin plugin = new ServedPlugin(channel, format, info, startup, values, this::scratch);
                served = plugin;
                if (!plugin.runner.start(startup.priority())) {
                    warn(
                            info.summary().name()
                                    + " is refused real-time priority in its process, so it may drop out; see 'pedalhost doctor'");
                }
                out.putFlag(plugin.runner.hasFixedFrames());
                return;
            }
        }
        throw new HostException(Reason.INSTANTIATION_FAILED, "the files of " + startup.uri() + " have changed or gone");
    }

    /** Asks the host for the plugin's scratch folder, which can change. Any thread but the reading one. */
    private synchronized Path scratch() {
        channel.tell(Op.SCRATCH, new PacketWriter());
        String folder = channel.scratch.awaitReply().getText();
        if (folder.isEmpty()) {
            throw new HostException(Reason.FILE_FAILED, "cannot make a scratch folder");
        }
        return Path.of(folder);
    }
}
