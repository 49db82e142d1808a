package dev.pedalhost.core.board.importer;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.routing.PortNames;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A plugin of a mod-ui pedalboard, on its way into a board.
 *
 * @param number its instance number in the board
 * @param stateNumber the number under which the pedalboard keeps its state
 * @param preset the URI of the preset that it names, or an empty string
 * @param plugin the description of the plugin on this machine, or null if it is not installed
 * @param values its bypass and control values by symbol, which are filled in as the pedalboard is read
 */
record ImportedBlock(
        String name,
        String uri,
        int number,
        int stateNumber,

        String preset,
        @Nullable PluginInfo plugin,
        Map<String, Float> values) {

    /** Returns a control input of the installed plugin, or null if it or the plugin is missing. */
    @Nullable
    PortInfo control(String symbol) {
        return plugin == null
                ? null
                : plugin.ports().stream()
                        .filter(port -> port.type() == PortType.CONTROL
                                && port.input()
                                && port.symbol().equals(symbol))
                        .findFirst()
                        .orElse(null);
    }

    /** Returns whether the plugin is installed, in a version without this control. */
    boolean lacksControl(String symbol) {
        return plugin != null && !symbol.equals(Control.BYPASS) && control(symbol) == null;
    }

    /** Returns whether the plugin is installed, in a version without this audio, CV or MIDI port. */
    boolean lacksStream(String symbol) {
        return plugin != null && PortNames.find(plugin, Engine.portOf(number, symbol)) == null;
    }

    /** Returns the note for a part of the board that is written although the installed plugin lacks its port. */
    String mismatch(String symbol, String part) {
        return "the installed plugin of " + name + " has no port " + symbol + "; with its " + part
                + ", the board loads only as partial";
    }
}
