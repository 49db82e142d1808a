package dev.pedalhost.core.audio.kernel;

import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;

/** What the kernel does with a port's value. It mirrors SlotRole in controls.h. */
enum SlotRole {
    NONE,
    INPUT,
    OUTPUT,
    TRIGGER,
    FREEWHEEL,
    BEATS_PER_MINUTE,
    BEATS_PER_BAR,
    SPEED;

    static SlotRole of(PortInfo port) {
        if (port.type() != PortType.CONTROL) {
            return NONE;
        }
        if (!port.input()) {
            return OUTPUT;
        }
        return switch (port.designation()) {
            case FREEWHEELING -> FREEWHEEL;
            case BEATS_PER_MINUTE -> BEATS_PER_MINUTE;
            case BEATS_PER_BAR -> BEATS_PER_BAR;
            case SPEED -> SPEED;
            default -> port.is(PortInfo.Hint.TRIGGER) ? TRIGGER : INPUT;
        };
    }
}
