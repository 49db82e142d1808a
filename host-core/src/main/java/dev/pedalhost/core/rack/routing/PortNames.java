package dev.pedalhost.core.rack.routing;

import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.rack.Rack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Classifies ports and connections by their names. */
public final class PortNames {
    private static final Pattern OF_INSTANCE = Pattern.compile(Engine.EFFECT + "(0|[1-9]\\d{0,3}):.+");

    private PortNames() {}

    /** Returns the number of the instance that a port belongs to, or -1 if it belongs to none. */
    public static int instanceOf(String port) {
        Matcher name = OF_INSTANCE.matcher(port);
        return name.matches() ? Integer.parseInt(name.group(1)) : -1;
    }

    /** Returns whether a port belongs to an instance of the board, as opposed to a tool or another program. */
    public static boolean isOnBoard(String port) {
        return instanceOf(port) >= 0 && instanceOf(port) < Rack.FIRST_TOOL;
    }

    public static @Nullable PortInfo find(PluginInfo plugin, String port) {
        String symbol = port.substring(port.indexOf(':') + 1);
        return plugin.streams().stream()
                .filter(stream -> stream.symbol().equals(symbol))
                .findFirst()
                .orElse(null);
    }

    /** Returns whether a connection leads from the sound card to the speakers with no plugin between. */
    public static boolean isDirect(String source, String destination) {
        return source.startsWith("system:capture_")
                && (destination.startsWith("system:playback_") || destination.startsWith("mod-monitor:in_"));
    }

    /** Returns whether a connection has a tool at one end, and no instance of the board at the other. */
    public static boolean isOfTool(String a, String b) {
        return !isOnBoard(a) && !isOnBoard(b) && Math.max(instanceOf(a), instanceOf(b)) >= 0;
    }

    /** Returns whether a board may make this connection. It may not connect other programs to one another. */
    public static boolean concernsHost(String a, String b) {
        if (a.startsWith("mod-monitor:") && b.startsWith("mod-monitor:")) {
            // This would be a feedback loop that outlasts the board.
            return false;
        }
        return isDirect(a, b)
                || isDirect(b, a)
                || Stream.of(a, b)
                        .anyMatch(port -> Engine.isOfInstance(port)
                                || port.startsWith("mod-host:")
                                || port.startsWith("mod-monitor:"));
    }
}
