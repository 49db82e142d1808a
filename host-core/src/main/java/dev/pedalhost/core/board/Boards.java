package dev.pedalhost.core.board;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.graph.Fades;
import dev.pedalhost.core.mapping.cv.CvMappings;
import dev.pedalhost.core.mapping.midi.MidiControl;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.routing.Connections;
import dev.pedalhost.core.rack.routing.PortNames;
import dev.pedalhost.core.transport.Sync;
import dev.pedalhost.core.transport.Transport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Captures, prepares and plays whole boards. Any thread. */
public final class Boards {
    /** The parts of a host that a board spans. */
    public record Parts(
            HostContext context,
            Driver driver,
            Rack rack,
            Connections connections,
            MidiControl midi,
            CvMappings cv,
            Transport transport,
            Snapshots snapshots) {}

    private final Parts parts;
    private final ControlThread control;
    private final OutsidePorts outside;
    private final Spillover tails;
    private final Set<PreparedBoard> waiting = new HashSet<>();
    private volatile String name = "";

    public Boards(Parts parts, Duration maxTail) {
        this.parts = parts;
        control = parts.context().control();
        outside = new OutsidePorts(parts);
        tails = new Spillover(parts.context(), parts.driver(), maxTail);
    }

    /** The name of the board that was played or saved last; empty if there is none. */
    public String name() {
        return name;
    }

    /** The board that plays has been saved under another name. */
    public void rename(String saved) {
        name = saved;
    }

    /** The outside ports that the board is waiting for. */
    public Set<String> absentPorts() {
        return control.call(outside::absent);
    }

    /** How many earlier boards still ring, or are being freed. */
    public int ringing() {
        return control.call(tails::count);
    }

    /** The board that plays, without plugin state. */
    public Board capture(boolean withTools) {
        return control.call(() -> new Capture(parts, outside).board(withTools));
    }

    /** Builds a board unheard. Other jobs get the control thread between its plugins. A failure leaves nothing behind. */
    public PreparedBoard prepare(Board board, String boardName) {
        PreparedBoard prepared = control.call(() -> {
            PreparedBoard empty = new PreparedBoard(parts, board, boardName);
            waiting.add(empty);
            return empty;
        });
        try {
            board.units().forEach(unit -> control.run(() -> prepared.start(unit)));
            control.run(prepared::check);
            control.run(prepared::connectAhead);
        } catch (RuntimeException e) {
            discard(prepared);
            throw e;
        }
        return prepared;
    }

    /** Frees a board that has not been played. */
    public void discard(PreparedBoard prepared) {
        if (control.call(() -> waiting.remove(prepared))) {
            prepared.instances.values().forEach(instance -> control.run(instance::close));
        }
    }

    /** Puts a prepared board in the place of the one that plays. The tools stay. */
    public void play(PreparedBoard next) {
        control.run(() -> Events.asUnrequested(() -> {
            if (parts.driver().isLost()) {
                discard(next);
            }
            parts.driver().requireServer();
            if (!waiting.remove(next)) {
                throw HostException.refused("that board has been played or discarded");
            }
            next.instances.values().forEach(this::adoptPeriod);
            parts.midi().cancelLearning();
            if (next.stage == null) {
                fadeThroughSilence(next);
            } else {
                crossfade(next, next.stage);
            }
            name = next.name;
            parts.context().events().report(new HostEvent.BoardChanged(name));
        }));
    }

    private void adoptPeriod(Instance instance) {
        try {
            instance.adoptPeriod(parts.driver().period());
        } catch (HostException e) {
            parts.context().events().warn(e.explanation());
        }
    }

    private void crossfade(PreparedBoard next, Standby stage) {
        List<Instance> old = new ArrayList<>(parts.rack().board());
        List<EngineSlot> leaving = new ArrayList<>();
        old.forEach(instance -> leaving.add(instance.engineSlot()));
        setTempo(next.board.tempo());
        Standby.Tail tail = stage.enter(leaving);
        old.forEach(parts.rack()::takeOut);
        next.instances.values().forEach(instance -> parts.rack().put(instance, next.isActive(instance)));
        if (!old.isEmpty()) {
            tails.add(tail, old);
        }
        wireUp(next);
    }

    private void fadeThroughSilence(PreparedBoard next) {
        List<Instance> old = parts.rack().board();
        if (!old.isEmpty()) {
            heardOutside(old, parts.connections().connections())
                    .forEach(instance -> instance.engineSlot().fade(false));
            int frames = parts.driver().sampleRate() * Fades.MILLIS / 1000;
            for (int passed = 0; passed < frames && parts.driver().awaitCycle(); ) {
                passed += parts.driver().period();
            }
        }
        parts.rack().clear(false);
        setTempo(next.board.tempo());
        List<Instance> last = heardOutside(next.instances.values(), next.connections);
        try {
            for (Instance instance : next.instances.values()) {
                instance.take(parts.driver().engine().openSlot(instance.number(), instance.displayName()));
                if (last.contains(instance)) {
                    instance.engineSlot().mute();
                }
                parts.rack().put(instance, next.isActive(instance));
            }
        } catch (HostException jackRefused) {
            parts.rack().clear(false);
            next.instances.values().forEach(Instance::close);
            throw jackRefused;
        }
        wireUp(next);
        parts.driver().awaitCycle();
        last.forEach(instance -> instance.engineSlot().fade(true));
    }

    private static List<Instance> heardOutside(
            Collection<Instance> instances, List<Connections.Connection> connections) {
        return instances.stream()
                .filter(instance -> connections.stream()
                        .anyMatch(each -> PortNames.instanceOf(each.source()) == instance.number()
                                && !PortNames.isOnBoard(each.destination())))
                .toList();
    }

    /** A tempo that follows MIDI clock or Link is not a board's to set. */
    private void setTempo(Board.@Nullable Tempo tempo) {
        if (tempo != null && parts.transport().sync() == Sync.NONE) {
            parts.transport().follow(tempo.beatsPerBar(), tempo.beatsPerMinute());
            if (tempo.starts()) {
                parts.transport().followPlay(true);
            }
        }
    }

    private void wireUp(PreparedBoard next) {
        parts.midi().unmapAll(Rack.TRANSPORT);
        next.board
                .modes()
                .forEach(mode -> parts.midi().setMode(next.control(mode.instance(), mode.symbol()), mode.mode()));
        for (Board.Midi midi : next.board.midi()) {
            parts.midi()
                    .map(new MidiMapping(
                            next.control(midi.instance(), midi.symbol()), midi.source(), midi.min(), midi.max()));
        }
        parts.snapshots().replace(next.board.snapshots());
        outside.adopt(next.connections, next.board.cv());
        parts.connections()
                .cutFromCapture(each ->
                        PortNames.isDirect(each.source(), each.destination()) && !next.connections.contains(each));
    }

    /** Takes over the name and the wiring of another host's board, whose instances have been added here. */
    public void inherit(String boardName, Board board) {
        control.run(() -> {
            name = boardName;
            outside.adopt(
                    board.links().stream()
                            .map(link -> new Connections.Connection(link.source(), link.destination()))
                            .toList(),
                    board.cv());
        });
    }

    /** Control thread. The board has been cleared by hand. */
    public void forget() {
        name = "";
        outside.forget();
        tails.close();
        parts.snapshots().replace(List.of());
    }

    /** Control thread. */
    public void close() {
        tails.close();
        List.copyOf(waiting).forEach(this::discard);
    }
}
