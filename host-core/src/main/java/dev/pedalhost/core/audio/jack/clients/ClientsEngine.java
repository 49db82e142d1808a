package dev.pedalhost.core.audio.jack.clients;

import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.Patchbay;
import dev.pedalhost.core.audio.Standby;
import dev.pedalhost.core.audio.jack.JackConnection;
import dev.pedalhost.core.audio.jack.JackEngine;
import dev.pedalhost.core.audio.kernel.Kernel;
import java.util.List;

/** Gives each plugin a JACK client of its own, exactly as mod-host does. JACK does the ordering and the mixing. */
public final class ClientsEngine implements JackEngine {
    private final Kernel kernel;
    private final JackConnection jack;

    public ClientsEngine(Kernel kernel, JackConnection jack) {
        this.kernel = kernel;
        this.jack = jack;
    }

    @Override
    public String name() {
        return "clients";
    }

    @Override
    public Patchbay patchbay() {
        return jack.patchbay();
    }

    @Override
    public EngineSlot openSlot(int instance, String displayName) {
        return new ClientSlot(kernel, jack, instance, displayName);
    }

    @Override
    public void stop(List<EngineSlot> all) {
        all.forEach(slot -> ((ClientSlot) slot).stop());
    }

    @Override
    public Standby newStandby() {
        return new ClientsStandby(this, jack);
    }
}
