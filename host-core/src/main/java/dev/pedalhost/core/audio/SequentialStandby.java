package dev.pedalhost.core.audio;

import dev.pedalhost.core.model.Connection;
import dev.pedalhost.core.platform.threads.ControlThread;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The standby of an engine that holds one board at a time: the old board is closed before the new one gets its slots. A
 * subclass can fade around that gap.
 */
public class SequentialStandby implements Standby {
    private record Reservation(int instance, String displayName, Consumer<EngineSlot> user) {}

    private final Engine engine;
    private final List<Reservation> reservations = new ArrayList<>();

    public SequentialStandby(Engine engine) {
        this.engine = engine;
    }

    @Override
    public void reserveSlot(int instance, String displayName, boolean active, Consumer<EngineSlot> user) {
        reservations.removeIf(earlier -> earlier.instance() == instance);
        reservations.add(new Reservation(instance, displayName, user));
    }

    @Override
    public void addConnection(Connection connection) {}

    @Override
    public void takeOver(List<EngineSlot> leaving, Changeover changeover) {
        assert ControlThread.isCurrent();
        changeover.closeOldBoard();
        changeover.setTempo();
        for (Reservation reservation : reservations) {
            EngineSlot slot = engine.openSlot(reservation.instance(), reservation.displayName());
            reservation.user().accept(slot);
            beforeFirstCycle(slot);
            changeover.addToRack(reservation.instance());
        }
        changeover.connect();
    }

    /** Called for each of the new board's slots once it has its node, and before it is activated. */
    protected void beforeFirstCycle(EngineSlot slot) {}
}
