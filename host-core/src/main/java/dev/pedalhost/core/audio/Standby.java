package dev.pedalhost.core.audio;

import java.util.List;

/** A place where a board is built, unheard, while another plays. Control thread. */
public interface Standby {
    /** The board that has been left, while it still sounds. */
    interface Tail {
        /** The largest sample that it has put out since the last call. */
        float takePeak();

        void fadeOut();
    }

    /** {@code active} is what the instance will be once the board is on. */
    EngineSlot slot(int instance, String displayName, boolean active);

    /** Connects ahead of time, if both ports are there. Those of instances mean this stage's. */
    void connect(String source, String destination);

    /** Crossfades the input from those seats to this stage's, from the next cycle on, and takes over their names. */
    Tail enter(List<EngineSlot> leaving);
}
