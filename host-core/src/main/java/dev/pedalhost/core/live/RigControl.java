package dev.pedalhost.core.live;

import dev.pedalhost.core.audio.kernel.DirectMapping;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Rack;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One of the rig's own controls. */
final class RigControl extends Control {
    private final Supplier<Float> reader;
    private final Consumer<Float> writer;
    private final DirectMapping.@Nullable Target target;

    RigControl(
            Events events,
            PortInfo port,
            Supplier<Float> reader,
            Consumer<Float> writer,
            DirectMapping.@Nullable Target target) {
        super(events, Rack.TRANSPORT, port);
        this.reader = reader;
        this.writer = writer;
        this.target = target;
    }

    /** Makes a control whose value the kernel reads. {@code onChange} is told of each one. */
    static RigControl inKernel(Events events, PortInfo port, DirectMapping.Target target, Consumer<Float> onChange) {
        Consumer<Float> writer = value -> target.memory().set(target.slot(), value);
        return new RigControl(events, port, () -> target.memory().get(target.slot()), writer.andThen(onChange), target);
    }

    /** Makes a button, which acts on each value above a half, and always reads 0. */
    static RigControl button(Events events, String symbol, String name, Runnable action) {
        PortInfo port = PortInfo.ofHost(symbol, name, new PortInfo.Range(0, 1, 0, true), PortInfo.Hint.TRIGGER);
        Consumer<Float> writer = value -> {
            if (value > 0.5f) {
                action.run();
            }
        };
        return new RigControl(events, port, () -> 0f, writer, null);
    }

    @Override
    public boolean belongsToRig() {
        return true;
    }

    @Override
    public float get() {
        return reader.get();
    }

    @Override
    protected void store(float value) {
        writer.accept(value);
    }

    @Override
    public DirectMapping.@Nullable Target directTarget() {
        return target;
    }
}
