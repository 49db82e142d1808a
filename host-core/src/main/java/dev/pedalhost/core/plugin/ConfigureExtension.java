package dev.pedalhost.core.plugin;

import java.util.Map;

/** Settings that are pairs of a key and a text value, as in DSSI's {@code configure}. */
public interface ConfigureExtension extends Plugin.Extension {
    /** Sets a key. Returns the plugin's warning, or an empty string. */
    String configure(String key, String value);

    /** Returns the last value of each key. Any thread. */
    Map<String, String> configuration();
}
