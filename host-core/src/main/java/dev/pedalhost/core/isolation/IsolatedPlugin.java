package dev.pedalhost.core.isolation;

import dev.pedalhost.core.audio.kernel.Handle;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.audio.kernel.ProxyProcessor;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PluginPaths;
import dev.pedalhost.core.plugin.Window;
import dev.pedalhost.core.plugin.WindowExtension;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A plugin of any format that runs in a process of its own. It offers exactly the extensions that the plugin has. */
public final class IsolatedPlugin implements Plugin, WindowExtension {
    private static final long CLOSE_MILLIS = 1000;
    private static final int PORT_STATES = 3;

    private final Format format;
    private final Node node;
    private final Supplier<Path> scratch;
    private final Consumer<String> warnings;
    private final ProxyProcessor processor;
    private final PluginProcess process;
    private final IsolatedSettings settings;
    private volatile Facts facts = Facts.NONE;

    IsolatedPlugin(
            Isolator isolator, Format format, Node node, InstantiationContext context, Consumer<String> warnings) {
        this.format = format;
        this.node = node;
        this.scratch = context.scratch();
        this.warnings = warnings;
        processor = new ProxyProcessor(node, context.period());
        try {
            process = new PluginProcess(isolator, node.info().uri(), processor::lose);
        } catch (HostException e) {
            processor.close();
            throw e;
        }
        settings = new IsolatedSettings(this, format, node.info().uri());
    }

    void start(PluginPaths paths, InstantiationContext context) {
        process.listen(this::receive);
        String uri = node.info().uri();
        PacketWriter out = new PacketWriter();
        new Startup(
                        uri,
                        Startup.portsOf(node.info()),
                        paths,
                        format.bundlesOf(uri),
                        processor.sharedMemory(),
                        context.sampleRate(),
                        context.period(),
                        // The host's audio thread must be able to preempt a plugin that spins.
                        context.priority() > 1 ? context.priority() - 1 : context.priority(),
                        context.offline(),
                        node.isNew())
                .pack(out);
        processor.attach(
                process.id(), call(Op.START, Packing.putValues(out, node)).getFlag());
    }

    /** Acts on a notice. Called on the reading thread, which takes a {@link HostException} for a damaged process. */
    private void receive(Op op, PacketReader in) {
        int ports = node.info().ports().size();
        switch (op) {
            case FACTS -> facts = Facts.unpack(in);
            case CONTROL -> takeValue(node.info().ports().get(in.getIndex(ports)), in.getFloat());
            case PORT_STATE -> processor.postPortState(in.getIndex(ports), in.getIndex(PORT_STATES));
            case LOG -> processor.postLog(in.getIndex(HostEvent.PluginLog.ERROR + 1), in.getBytes());
            case EVENT -> processor.postData(in.getBytes());
            case WARNING -> warnings.accept(in.getText());
            case WORKER_FAULT -> process.kill(in.getText().replaceAll("\\p{Cc}", " "));
            case SCRATCH ->
                process.channel.send(Channel.Route.SCRATCH, Op.REPLY, new PacketWriter().putText(scratchOrNone()));
            default -> throw PacketReader.malformed();
        }
    }

    private void takeValue(PortInfo port, float value) {
        if (port.type() == PortType.CONTROL && port.input() && Float.isFinite(value)) {
            node.memory().set(port.index(), value);
            processor.postControl(port.index(), value);
        }
    }

    private String scratchOrNone() {
        try {
            return scratch.get().toString();
        } catch (HostException e) {
            return "";
        }
    }

    Facts facts() {
        return facts;
    }

    PacketReader call(Op op, PacketWriter request) {
        return call(op, request, () -> {});
    }

    /** Makes a call on the control line. {@code setControls} runs when the plugin asks for it. */
    PacketReader call(Op op, PacketWriter request, Runnable setControls) {
        assert ControlThread.isCurrent();
        return process.call(process.channel.control, op, request, callsBack(setControls));
    }

    private Line.Handler callsBack(Runnable setControls) {
        return (op, in, out) -> {
            switch (op) {
                case PAUSE ->
                    node.whilePaused(() -> call(Op.PAUSED, Packing.putValues(new PacketWriter(), node), setControls));
                case DEFER_CONTROLS -> node.deferControls();
                case SET_CONTROLS -> setControls.run();
                default -> throw PacketReader.malformed();
            }
        };
    }

    /** Makes a call that a replacement can do without. If the process is lost, the node's fault reports that. */
    private @Nullable PacketReader callUnlessLost(Op op, PacketWriter request) {
        try {
            return call(op, request);
        } catch (HostException e) {
            if (isLost()) {
                return null;
            }
            throw e;
        }
    }

    /** Sends a message without waiting. Any thread. */
    void tell(Op op, PacketWriter message) {
        if (process.channel.isCongested()) {
            throw new HostException(Reason.FULL, "the plugin has not taken in the earlier messages yet");
        }
        process.channel.tell(op, message);
    }

    @Override
    public <T extends Extension> @Nullable T extension(Class<T> type) {
        return facts.extensions().contains(type) ? type.cast(type.isInstance(this) ? this : settings) : null;
    }

    @Override
    public Handle processor() {
        return processor;
    }

    @Override
    public boolean needsRestartFor(int period) {
        PacketReader reply = callUnlessLost(Op.NEEDS_RESTART, new PacketWriter().putInt(period));
        return reply != null && reply.getFlag();
    }

    @Override
    public void adoptPeriod(int period) {
        callUnlessLost(Op.ADOPT_PERIOD, new PacketWriter().putInt(period));
    }

    @Override
    public boolean canRunUnheard() {
        return facts.canRunUnheard();
    }

    @Override
    public boolean canRunEmpty() {
        return facts.canRunEmpty();
    }

    @Override
    public void prime() {
        callUnlessLost(Op.PRIME, Packing.putValues(new PacketWriter(), node));
    }

    @Override
    public void setActive(boolean active) {
        callUnlessLost(
                Op.SET_ACTIVE, Packing.putValues(new PacketWriter(), node).putFlag(active));
    }

    @Override
    public List<HostEvent> decode(int instance, ByteBuffer message) {
        try {
            return List.of(Packing.unpackEvent(instance, new PacketReader(message)));
        } catch (HostException malformed) {
            return List.of();
        }
    }

    @Override
    public boolean isIdle() {
        PacketReader reply = callUnlessLost(Op.IS_IDLE, new PacketWriter());
        return reply == null || reply.getFlag();
    }

    @Override
    public Window openWindow(Window.Owner owner) {
        call(Op.OPEN_WINDOW, new PacketWriter().putText(owner.title()));
        return new IsolatedWindow(process, node.info(), owner);
    }

    /** Returns the id of its process. Any thread. */
    public long processId() {
        return process.id();
    }

    /** Returns how many of its blocks have come back too late to be heard. Any thread. */
    public long lateBlocks() {
        return processor.lateBlocks();
    }

    public boolean isLost() {
        return process.isLost();
    }

    /** Returns whether something other than the host has killed its process. */
    public boolean wasKilled() {
        return process.wasKilled();
    }

    /** Says why its process has ended, in a clause that follows the plugin's name. */
    public String causeOfLoss() {
        process.awaitLoss();
        return process.cause();
    }

    /** Kills the process. Unlike a plugin in the host's process, it leaves nothing behind. */
    @Override
    public void abandon() {
        node.whilePaused(processor::close);
        process.kill("was given up");
    }

    @Override
    public void close() {
        processor.close();
        try {
            process.callWithin(CLOSE_MILLIS, Op.CLOSE, Line.Handler.NONE);
        } catch (HostException ended) {
            // The process answers by ending, and one that fails to clean up is gone all the same.
        }
        process.kill("has been removed");
    }
}
