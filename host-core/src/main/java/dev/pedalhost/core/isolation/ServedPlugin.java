package dev.pedalhost.core.isolation;

import dev.pedalhost.core.audio.kernel.BlockRunner;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.audio.kernel.Node;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.plugin.ConfigureExtension;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.InstantiationContext;
import dev.pedalhost.core.plugin.LicenceExtension;
import dev.pedalhost.core.plugin.PacketReader;
import dev.pedalhost.core.plugin.PacketWriter;
import dev.pedalhost.core.plugin.Plugin;
import dev.pedalhost.core.plugin.PresetExtension;
import dev.pedalhost.core.plugin.PropertyExtension;
import dev.pedalhost.core.plugin.StateExtension;
import dev.pedalhost.core.plugin.TextExtension;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An isolated plugin in its own process. It carries out the host's calls, and tells the host what the plugin does. */
final class ServedPlugin implements Node.Remote {
    final BlockRunner runner;

    private final Channel channel;
    private final Format format;
    private final Node node;
    private final Plugin plugin;
    private final int sampleRate;
    private final List<PortInfo> inputs;
    private @Nullable WindowServer windows;
    private byte[] toldFacts = {};
    private boolean closing;

    ServedPlugin(
            Channel channel,
            Format format,
            PluginInfo info,
            Startup startup,
            List<Float> values,
            Supplier<Path> scratch) {
        this.channel = channel;
        this.format = format;
        sampleRate = startup.sampleRate();
        inputs = info.ports().stream()
                .filter(port -> port.type() == PortType.CONTROL && port.input())
                .toList();
        Kernel kernel = new Kernel(new Events());
        node = new Node(kernel, info, sampleRate);
        runner = new BlockRunner(node, startup.sharedMemory(), startup.period());
        give(values);
        plugin = format.instantiate(
                node,
                new InstantiationContext(
                        sampleRate, startup.period(), startup.priority(), startup.offline(), true, null, scratch));
        node.use(plugin.processor());
        if (!startup.takesValues()) {
            give(values);
        }
        tellChanges();
        tellFacts();
        node.standFor(this);
        node.listen(new Reports());
        node.resume();
        kernel.messages().start();
    }

    private void give(List<Float> values) {
        inputs.forEach(port -> runner.give(port.index(), values.get(port.index())));
    }

    /** Tells the host of the controls that the plugin has set outside a run. The kernel returns the others with their block. */
    private void tellChanges() {
        for (PortInfo port : inputs) {
            float value = runner.takeChange(port.index());
            if (!Float.isNaN(value)) {
                channel.tell(Op.CONTROL, new PacketWriter().putInt(port.index()).putFloat(value));
            }
        }
    }

    private synchronized void tellFacts() {
        PacketWriter facts = Facts.of(plugin).pack();
        if (!Arrays.equals(facts.toBytes(), toldFacts)) {
            toldFacts = facts.toBytes();
            channel.tell(Op.FACTS, facts);
        }
    }

    private <T extends Plugin.Extension> T as(Class<T> type) {
        return plugin.require(type, "the plugin cannot do this");
    }

    /** Acts on a notice. Called on the reading thread. */
    void receive(Op op, PacketReader in) {
        String property = in.getText();
        if (op == Op.SET_PROPERTY) {
            as(PropertyExtension.class).setProperty(property, Packing.getProperty(in));
            tellFacts();
        } else {
            as(PropertyExtension.class).requestProperty(property.isEmpty() ? null : property);
        }
        runner.disturb();
    }

    void answer(Op op, PacketReader in, PacketWriter out) {
        switch (op) {
            case IS_IDLE -> out.putFlag(plugin.isIdle());
            case VALUE_TEXT -> out.putText(as(TextExtension.class).textOf(in.getInt(), in.getFloat()));
            case NEEDS_RESTART -> out.putFlag(plugin.needsRestartFor(in.getInt()));
            case NEEDS_PAUSE -> out.putFlag(as(StateExtension.class).needsPause(format.readState(in)));
            case OPEN_WINDOW -> {
                windows = windows == null ? new WindowServer(channel.window, plugin, runner, sampleRate) : windows;
                windows.open(in.getText());
            }
            case CLOSE -> close();
            default -> {
                try {
                    callPlugin(op, in, out);
                } finally {
                    runner.disturb();
                    tellFacts();
                }
            }
        }
    }

    private void callPlugin(Op op, PacketReader in, PacketWriter out) {
        switch (op) {
            case ADOPT_PERIOD -> plugin.adoptPeriod(in.getInt());
            case PRIME -> {
                give(in.getList(in::getFloat));
                plugin.prime();
            }
            case SET_ACTIVE -> {
                give(in.getList(in::getFloat));
                plugin.setActive(in.getFlag());
            }
            case CAPTURE -> format.writeState(as(StateExtension.class).capture(), out);
            case READ_STATE -> {
                Plugin.State state = as(StateExtension.class).read(in.getPath());
                out.putFlag(state != null);
                if (state != null) {
                    format.writeState(state, out);
                }
            }
            case RESTORE -> as(StateExtension.class).restore(format.readState(in), this::setControls);
            case SAVE -> as(StateExtension.class).save(in.getPath());
            case SAVE_WITH_FILES -> as(StateExtension.class).saveWithFiles(in.getPath(), in.getPath());
            case READ_PRESET -> format.writeState(as(PresetExtension.class).readPreset(in.getText()), out);
            case SAVE_PRESET ->
                as(PresetExtension.class).savePreset(in.getText(), in.getPath(), in.getText(), in.getMap(in::getFloat));
            case CONFIGURE -> out.putText(as(ConfigureExtension.class).configure(in.getText(), in.getText()));
            case LICENSEE -> out.putText(as(LicenceExtension.class).licensee());
            default -> throw PacketReader.malformed();
        }
    }

    private void setControls() {
        tellChanges();
        channel.control.callHost(Op.SET_CONTROLS, new PacketWriter(), Line.Handler.NONE);
    }

    @Override
    public void whilePaused(Runnable job) {
        if (closing) {
            job.run();
            return;
        }
        channel.control.callHost(Op.PAUSE, new PacketWriter(), (paused, in, out) -> {
            give(in.getList(in::getFloat));
            try {
                job.run();
            } finally {
                tellChanges();
            }
        });
    }

    @Override
    public void deferControls() {
        runner.disturb();
        channel.control.callHost(Op.DEFER_CONTROLS, new PacketWriter(), Line.Handler.NONE);
    }

    /** Lets the plugin clean up, unless its window may still use it, and ends the process. Some libraries save in their destructors. */
    private void close() {
        closing = true;
        if (windows == null || windows.awaitClosed()) {
            node.whilePaused(() -> {
                boolean finished = plugin.finish();
                node.setSuspended(true);
                if (finished) {
                    plugin.close();
                }
            });
        }
        Natives.exit(0);
    }

    /** Passes the kernel's messages on to the host. Called on the kernel-messages thread. */
    private final class Reports implements KernelMessageReader.NodeListener {
        private void tell(Op op, PacketWriter notice) {
            if (!channel.isCongested()) {
                channel.tell(op, notice);
            }
        }

        @Override
        public void pluginMessage(ByteBuffer message) {
            for (HostEvent event : plugin.decode(0, message)) {
                if (event instanceof HostEvent.ProgramSelected) {
                    tellFacts();
                }
                tell(
                        Op.EVENT,
                        new PacketWriter().putBytes(Packing.packEvent(event).toBytes()));
            }
        }

        @Override
        public void portStateChanged(int slot, int state) {
            tell(Op.PORT_STATE, new PacketWriter().putInt(slot).putInt(state));
        }

        @Override
        public void logged(int level, String text) {
            tell(Op.LOG, new PacketWriter().putInt(level).putText(text));
        }

        @Override
        public void faulted() {
            channel.tell(Op.WORKER_FAULT, new PacketWriter().putText(String.valueOf(node.fault())));
        }
    }
}
