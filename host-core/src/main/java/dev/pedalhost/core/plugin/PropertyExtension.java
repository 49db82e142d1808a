package dev.pedalhost.core.plugin;

import dev.pedalhost.core.model.PropertyValue;
import org.jspecify.annotations.Nullable;

/** Settings that travel in messages, such as LV2's patch messages. Any thread, until the plugin is closed. */
public interface PropertyExtension extends Plugin.Extension {
    void setProperty(String uri, PropertyValue value);

    /** Asks for a property, or for all of them if {@code uri} is null. The values come as events. */
    void requestProperty(@Nullable String uri);
}
