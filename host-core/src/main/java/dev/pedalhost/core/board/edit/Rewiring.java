package dev.pedalhost.core.board.edit;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.kernel.DirectMapping;
import dev.pedalhost.core.audio.kernel.Kernel;
import dev.pedalhost.core.board.BoardParts;
import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Changes one set of cables into another without a click. Control thread only. */
final class Rewiring {
    /** The time that the rig's volume takes to reach a new value. */
    private static final long FADE_NANOS = 25_000_000;

    private final BoardParts parts;

    Rewiring(BoardParts parts) {
        this.parts = parts;
    }

    /** Makes the change. If a cable is refused, the others are still changed, and then it throws. */
    void change(List<Connection> before, List<Connection> after) {
        List<Connection> made = without(after, before);
        List<Connection> cut = without(before, after);
        if (made.isEmpty() && cut.isEmpty()) {
            return;
        }
        List<Connection> cutsFirst = Stream.concat(cut.stream(), made.stream()).toList();
        // No engine carries a cable that leads from the input straight to the output.
        boolean fades = parts.driver().engine().fadesConnections()
                && cutsFirst.stream()
                        .allMatch(cable ->
                                PortNames.isOnBoard(cable.source()) || PortNames.isOnBoard(cable.destination()));
        if (!fades && !parts.driver().isOffline()) {
            whileFadedOut(() -> apply(cutsFirst, cut));
        } else {
            // Old and new cables overlap for a moment, which must not close a loop.
            apply(
                    hasLoop(Stream.concat(before.stream(), made.stream()).toList()) ? cutsFirst : crossfaded(made, cut),
                    cut);
        }
    }

    private static List<Connection> without(List<Connection> all, List<Connection> others) {
        return all.stream().filter(Predicate.not(Set.copyOf(others)::contains)).toList();
    }

    /**
     * Orders the edits so that each old cable fades out while the new one to the same input fades in. A cable that leaves the board
     * takes JACK some cycles, in which both would be heard at twice the level, so there the old one goes first.
     */
    private static List<Connection> crossfaded(List<Connection> made, List<Connection> cut) {
        Set<String> shared =
                made.stream().map(Connection::destination).collect(Collectors.toCollection(LinkedHashSet::new));
        shared.retainAll(cut.stream().map(Connection::destination).toList());
        List<Connection> order = new ArrayList<>(made.stream()
                .filter(cable -> !shared.contains(cable.destination()))
                .toList());
        for (String input : shared) {
            (PortNames.isOnBoard(input)
                            ? Stream.concat(made.stream(), cut.stream())
                            : Stream.concat(cut.stream(), made.stream()))
                    .filter(cable -> cable.destination().equals(input))
                    .forEach(order::add);
        }
        cut.stream().filter(cable -> !shared.contains(cable.destination())).forEach(order::add);
        return order;
    }

    private void apply(List<Connection> order, List<Connection> cut) {
        HostException.tryEach(order, cable -> {
            if (cut.contains(cable)) {
                parts.connections().disconnect(cable.source(), cable.destination());
            } else {
                // Started one after the other, the fades would double the level for as long as this thread is held up.
                Patchbay patchbay = parts.driver().engine().patchbay();
                cut.stream()
                        .filter(old -> old.destination().equals(cable.destination()))
                        .forEach(old -> patchbay.fadeOutWithNextEdit(old.source(), old.destination()));
                parts.connections().connect(cable.source(), cable.destination());
            }
        });
    }

    private static boolean hasLoop(List<Connection> cables) {
        List<Connection> left = new ArrayList<>(cables);
        left.removeIf(cable -> !PortNames.isOnBoard(cable.source()) || !PortNames.isOnBoard(cable.destination()));
        while (!left.isEmpty()) {
            Set<Integer> fed = left.stream()
                    .map(cable -> PortNames.instanceOf(cable.destination()))
                    .collect(Collectors.toSet());
            if (!left.removeIf(cable -> !fed.contains(PortNames.instanceOf(cable.source())))) {
                return true;
            }
        }
        return false;
    }

    /** JACK switches connections at once, so the output is faded out around them. */
    private void whileFadedOut(Runnable edits) {
        DirectMapping.Target rewiring = parts.context().kernel().rigControl(Kernel.RigSlot.REWIRING);
        rewiring.memory().set(rewiring.slot(), 1);
        try {
            awaitAudio(FADE_NANOS);
            edits.run();
            awaitAudio(1);
        } finally {
            rewiring.memory().set(rewiring.slot(), 0);
        }
    }

    /** Waits until the cycles have played this much audio after all that has been changed so far. */
    private void awaitAudio(long nanos) {
        Driver driver = parts.driver();
        long frames = nanos * driver.sampleRate() / 1_000_000_000;
        for (long cycles = 2 + frames / driver.period(); cycles > 0; cycles--) {
            driver.awaitCycle();
        }
    }
}
