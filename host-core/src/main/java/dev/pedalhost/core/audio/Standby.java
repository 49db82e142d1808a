package dev.pedalhost.core.audio;

import dev.pedalhost.core.model.Connection;
import java.util.List;
import java.util.function.Consumer;

/**
 * Holds a board, unheard, while another plays, and then switches to it in the way that its engine allows. Control
 * thread only.
 */
public interface Standby {
    /** The host's steps in a board change. The engine decides their order, and what is heard between them. */
    interface Changeover {
        /** Removes the old board's instances and closes them, which frees their ports. */
        void closeOldBoard();

        /** Removes the old board's instances, but lets them ring until the tail has died away. */
        void ringOutOldBoard(Tail tail);

        void setTempo();

        /** Puts one of the new board's instances, whose slot is open by now, into the rack. */
        void addToRack(int instance);

        /** Makes the new board's connections and mappings. */
        void connect();
    }

    /** The sound of a board that has been replaced and still rings. */
    interface Tail {
        /** Returns the largest sample that the board has put out since the last call. */
        float takePeak();

        void fadeOut();
    }

    /**
     * Reserves a slot for one of the board's instances. The slot is passed to {@code user} as soon as the engine can
     * open it, which is either now or during the switch. It replaces an earlier
     * reservation for that instance, whose plugin has failed and been closed.
     *
     * @param active whether the instance will run once the board plays
     */
    void reserveSlot(int instance, String displayName, boolean active, Consumer<EngineSlot> user);

    /** Announces one of the board's connections, so that the engine can make it ahead of time. */
    void addConnection(Connection connection);

    /** Notes that the board makes a sound even without input, so that fading its input in is not enough. */
    default void fadeOutputIn() {}

    /** Replaces the board that has the {@code leaving} slots with this one. It is called once. */
    void takeOver(List<EngineSlot> leaving, Changeover changeover);
}
