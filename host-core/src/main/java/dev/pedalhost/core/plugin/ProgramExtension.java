package dev.pedalhost.core.plugin;

import dev.pedalhost.core.model.PresetInfo;
import java.util.List;

/**
 * Programs, which are presets that only a running instance can list, and of which one is always selected. Any thread.
 */
public interface ProgramExtension extends Plugin.Extension {
    List<PresetInfo> programs();

    /** Returns the URI of the present program, or an empty string if there is none. */
    String program();
}
