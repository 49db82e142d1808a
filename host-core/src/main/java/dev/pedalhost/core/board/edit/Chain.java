package dev.pedalhost.core.board.edit;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.board.Board;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.board.Boards;
import dev.pedalhost.core.board.PlayingBoard;
import dev.pedalhost.core.board.Snapshots;
import dev.pedalhost.core.mapping.midi.MidiMapping;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.event.Events;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Edits the playing board as a chain of pedals, which each edit leaves closed. Any thread. */
public final class Chain {
    /** Stands for the end of the chain, where a pedal to go in front of is asked for. */
    public static final int END = -1;

    /**
     * The chain as it is.
     *
     * @param steps the pedals in the order of the signal; those in one step are equally far from the input
     * @param blends the share of each pedal that has parallel ones
     */
    public record Layout(
            List<String> inputs, List<List<Integer>> steps, Map<Integer, Float> blends, List<String> outputs) {}

    private final Boards boards;
    private final BoardParts parts;
    private final Rack rack;
    private final ControlThread control;
    private final Rewiring rewiring;

    public Chain(Boards boards) {
        this.boards = boards;
        parts = boards.parts();
        rack = parts.rack();
        control = parts.context().control();
        rewiring = new Rewiring(parts);
    }

    private Wiring read() {
        Set<String> audio = parts.connections().ports().stream()
                .filter(port -> port.type() == PortType.AUDIO && !port.name().startsWith("mod-monitor:out_"))
                .map(Patchbay.Port::name)
                .collect(Collectors.toSet());
        return new Wiring(
                rack.board().stream().collect(Collectors.toMap(Instance::number, Instance::info)),
                boards.read(false, PlayingBoard::connections).stream()
                        .filter(cable -> audio.contains(cable.source()) && audio.contains(cable.destination()))
                        .toList());
    }

    public Layout layout() {
        return control.call(() -> {
            Wiring wiring = read();
            Map<Integer, Float> blends = new HashMap<>();
            for (Instance pedal : rack.board()) {
                if (wiring.parallelWith(pedal.number()).size() > 1) {
                    blends.put(pedal.number(), shareOf(pedal.number()).get());
                }
            }
            return new Layout(
                    wiring.fromInput().stream()
                            .map(Connection::source)
                            .distinct()
                            .toList(),
                    wiring.steps(),
                    blends,
                    wiring.toOutput().stream()
                            .map(Connection::destination)
                            .distinct()
                            .toList());
        });
    }

    /** Adds a plugin in front of a pedal, or at the {@link #END}. */
    public Instance insert(String uri, int next) {
        return control.call(() -> {
            if (next != END) {
                requirePedal(next);
            }
            return add(uri, (wiring, pedal) -> plug(wiring, pedal, next));
        });
    }

    private static void plug(Wiring wiring, int pedal, int next) {
        if (next == END) {
            wiring.plugAtEnd(pedal);
        } else {
            wiring.plugBefore(pedal, next);
        }
    }

    /** Adds a plugin in parallel with a pedal, and blends the paths equally. */
    public Instance addParallel(String uri, int other) {
        return control.call(() -> {
            requirePedal(other);
            Instance added = add(uri, (wiring, pedal) -> {
                wiring.plugBeside(pedal, other);
                if (!wiring.parallelWith(pedal).contains(other)) {
                    throw HostException.refused("both pedals of a parallel path need audio coming in and going out");
                }
                shareOf(pedal).set(0);
            });
            List<Integer> group = read().parallelWith(other);
            rack.together(() -> group.forEach(each -> setShareEverywhere(each, 1f / group.size())));
            return added;
        });
    }

    /** Gives a pedal a share of the signal, from 0 to 1, and those that are parallel with it the rest. */
    public void blend(int pedal, float share) {
        control.run(() -> {
            requirePedal(pedal);
            List<Integer> group = read().parallelWith(pedal);
            if (group.size() == 1) {
                throw HostException.refused("instance " + pedal + " has no parallel pedal to blend with");
            }
            if (!(share >= 0 && share <= 1)) {
                throw new HostException(Reason.VALUE_OUT_OF_RANGE, "a blend goes from 0 to 1");
            }
            rack.together(() ->
                    group.forEach(each -> setShare(each, each == pedal ? share : (1 - share) / (group.size() - 1))));
        });
    }

    private Control shareOf(int pedal) {
        return rack.control(pedal, Control.SHARE);
    }

    private void setShare(int pedal, float share) {
        Events.asUnrequested(() -> shareOf(pedal).set(share));
    }

    /** Sets a share in the snapshots too, whose blends were those of other pedals. */
    private void setShareEverywhere(int pedal, float share) {
        setShare(pedal, share);
        Snapshots snapshots = parts.snapshots();
        snapshots
                .names()
                .forEach(name ->
                        snapshots.store(new Board.SnapshotEntry("", name, pedal, Map.of(Control.SHARE, share))));
    }

    /** Moves a pedal in front of another, or to the {@link #END}. */
    public void move(int pedal, int next) {
        control.run(() -> {
            requirePedal(pedal);
            if (next != END) {
                requirePedal(next);
            }
            if (next == pedal) {
                return;
            }
            Wiring before = read();
            Wiring between = before.copy();
            between.unplug(pedal);
            Wiring after = between.copy();
            plug(after, pedal, next);
            if (Set.copyOf(after.cables()).equals(Set.copyOf(before.cables()))) {
                return;
            }
            // Crossfades need two steps, because the old and the new order together are a loop.
            boolean crossfades = parts.driver().engine().fadesConnections();
            change(crossfades ? List.of(before, between, after) : List.of(before, after));
            leaveBlend(before, pedal);
        });
    }

    /** Gives a pedal that has left its parallel ones the whole signal, and shares theirs out anew. */
    private void leaveBlend(Wiring before, int pedal) {
        List<Integer> group = before.parallelWith(pedal);
        if (group.size() > 1) {
            group.forEach(each -> setShareEverywhere(each, each == pedal ? 1 : 1f / (group.size() - 1)));
        }
    }

    /** Puts a plugin in a pedal's place. It takes over the pedal's footswitch, and its share in a blend. */
    public Instance replace(int old, String uri) {
        return control.call(() -> {
            requirePedal(old);
            Instance added = add(uri, (wiring, pedal) -> {
                shareOf(pedal).set(shareOf(old).get());
                wiring.replace(old, pedal);
            });
            for (Board.SnapshotEntry entry : parts.snapshots().entries()) {
                Float share = entry.instance() == old ? entry.values().get(Control.SHARE) : null;
                if (share != null) {
                    parts.snapshots()
                            .store(new Board.SnapshotEntry(
                                    "", entry.name(), added.number(), Map.of(Control.SHARE, share)));
                }
            }
            copyFootswitch(rack.control(old, Control.BYPASS), added.controls().get(Control.BYPASS));
            rack.remove(old);
            return added;
        });
    }

    private void copyFootswitch(Control from, Control to) {
        for (MidiMapping mapping : parts.midi().mappings()) {
            if (mapping.control().equals(from)) {
                parts.midi().changeOptions(to, none -> parts.midi().optionsOf(from));
                parts.midi().map(new MidiMapping(to, mapping.source(), mapping.min(), mapping.max()));
            }
        }
    }

    public void remove(int pedal) {
        control.run(() -> {
            requirePedal(pedal);
            Wiring before = read();
            Wiring after = before.copy();
            after.unplug(pedal);
            change(List.of(before, after));
            leaveBlend(before, pedal);
            rack.remove(pedal);
        });
    }

    /** Feeds the chain from one outside port, or from two for stereo. */
    public void setInput(List<String> ports) {
        control.run(() -> {
            List<String> listed = new ArrayList<>();
            for (String name : ports) {
                Patchbay.Port port = parts.connections().require(name, false, Reason.CONNECT_FAILED);
                if (port.input()
                        || port.type() != PortType.AUDIO
                        || PortNames.isOnBoard(port.name())
                        || port.name().startsWith("mod-monitor:")) {
                    throw new HostException(Reason.CONNECT_FAILED, name + " is no audio source outside the board");
                }
                listed.add(port.name());
            }
            Wiring before = read();
            Wiring after = before.copy();
            after.setInput(listed);
            change(List.of(before, after));
        });
    }

    private void requirePedal(int number) {
        if (rack.get(number).number() >= Rack.FIRST_TOOL) {
            throw new HostException(Reason.INSTANCE_OUT_OF_RANGE, "tools are no part of the chain");
        }
    }

    /** Starts a plugin under the lowest free number, and wires it as {@code placing} says. A failure leaves nothing behind. */
    private Instance add(String uri, BiConsumer<Wiring, Integer> placing) {
        int number = IntStream.range(0, Rack.FIRST_TOOL)
                .filter(each -> rack.find(each) == null)
                .findFirst()
                .orElseThrow(() -> new HostException(Reason.FULL, "the board is full"));
        Instance pedal = rack.add(uri, number, "", true);
        try {
            Wiring before = read();
            Wiring after = before.copy();
            placing.accept(after, number);
            if (after.inputsOf(number).isEmpty()) {
                playFromKeyboards(pedal);
            }
            change(List.of(before, after));
            return pedal;
        } catch (HostException e) {
            rack.remove(number);
            throw e;
        }
    }

    private void playFromKeyboards(Instance synth) {
        synth.info().streams().stream()
                .filter(port -> port.input() && port.type() == PortType.MIDI && !port.is(PortInfo.Hint.NO_MIDI))
                .findFirst()
                .filter(port -> parts.connections().isAvailable(Patchbay.MIDI_THRU)
                        && !parts.driver().isOffline())
                .ifPresent(port ->
                        parts.connections().connect(Patchbay.MIDI_THRU, Engine.portOf(synth.number(), port.symbol())));
    }

    /** Takes the cables through these states. If one is refused, the first state comes back. */
    private void change(List<Wiring> states) {
        try {
            for (int i = 1; i < states.size(); i++) {
                rewiring.change(states.get(i - 1).cables(), states.get(i).cables());
            }
        } catch (HostException e) {
            rewiring.change(read().cables(), states.get(0).cables());
            throw e;
        }
    }
}
