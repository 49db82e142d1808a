package dev.pedalhost.core.audio.jack.clients;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.audio.EngineSlot;
import dev.pedalhost.core.audio.jack.JackNames;
import dev.pedalhost.core.audio.jack.JackPatchbay;
import dev.pedalhost.core.audio.kernel.Kernel;

/** One JACK client per plugin, exactly as mod-host. JACK does the ordering and the mixing. */
public final class ClientsEngine implements Engine {
    private final Kernel kernel;
    private final JackPatchbay patchbay;
    private final JackNames names;

    public ClientsEngine(Kernel kernel, JackPatchbay patchbay, JackNames names) {
        this.kernel = kernel;
        this.patchbay = patchbay;
        this.names = names;
    }

    @Override
    public String name() {
        return "clients";
    }

    @Override
    public EngineSlot openSlot(int instance, String displayName) {
        return new ClientSlot(kernel, patchbay, instance, names, displayName);
    }
}
