package dev.pedalhost.embed;

import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortType;
import java.util.List;

/** What a plugin says about itself. It is immutable. */
public final class PluginDescription {
    private final PluginInfo info;

    PluginDescription(PluginInfo info) {
        this.info = info;
    }

    /**
     * Returns the plugin's URI.
     *
     * @return what {@link Pedalhost#add} takes
     */
    public String uri() {
        return info.uri();
    }

    /**
     * Returns the plugin's name.
     *
     * @return a name for people
     */
    public String name() {
        return info.summary().name();
    }

    /**
     * Returns the kind of effect, such as "Reverb".
     *
     * @return the category, which may be empty
     */
    public String category() {
        return info.summary().category();
    }

    /**
     * Returns the plugin's author.
     *
     * @return the name, which may be empty
     */
    public String author() {
        return info.author();
    }

    /**
     * Returns the ports, controls included.
     *
     * @return the ports, in the plugin's order
     */
    public List<PortDescription> ports() {
        return info.ports().stream()
                .filter(port -> port.type() != PortType.UNUSED)
                .map(PortDescription::new)
                .toList();
    }

    /**
     * Returns the settings that are not controls, such as a file.
     *
     * @return the properties that {@link Pedal} can set or report
     */
    public List<PropertyDescription> properties() {
        return info.properties().stream()
                .filter(PropertyDescription::isSupported)
                .map(PropertyDescription::new)
                .toList();
    }
}
