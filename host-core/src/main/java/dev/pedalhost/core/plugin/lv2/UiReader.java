package dev.pedalhost.core.plugin.lv2;

import com.sun.jna.Pointer;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.FileUris;
import dev.pedalhost.core.plugin.lv2.ui.Ui;
import dev.pedalhost.core.plugin.lv2.ui.UiFeatures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses, among a plugin's user interfaces, the best one that the host can show. */
final class UiReader {
    private static final List<String> EMBEDDABLE = List.of(Uris.UI + "GtkUI", Uris.UI + "X11UI");
    private static final List<String> EXTERNAL = List.of(Ui.EXTERNAL + "Widget", Uris.UI + "external");

    /** A user interface, and the indexes of the ports whose peaks it wants to receive. One that {@code needsInstance} must
     * run in the plugin's process. */
    record Choice(Ui ui, Set<Integer> peaks, boolean needsInstance) {}

    private final World world;
    private final Description description;
    private String unsupportedReason = "its plugin names none";

    UiReader(World world, Description description) {
        this.world = world;
        this.description = description;
    }

    /** Returns the best user interface. Throws if the host can show none. */
    Choice choose() {
        Pointer plugin = description.plugin();
        return World.consume(
                        Lilv.lilv_plugin_get_value(plugin, world.term(Uris.UI + "ui")),
                        node -> Optional.ofNullable(read(node)))
                .stream()
                .flatMap(Optional::stream)
                .min(Comparator.comparing(choice -> choice.ui().style()))
                .orElseThrow(() -> new HostException(Reason.NO_UI, unsupportedReason));
    }

    private @Nullable Choice read(Pointer ui) {
        Lilv.lilv_world_load_resource(world.borrow(), ui);
        List<String> types = world.texts(ui, Uris.RDF + "type");
        String type = Stream.of(EMBEDDABLE, EXTERNAL, types)
                .flatMap(List::stream)
                .filter(types::contains)
                .findFirst()
                .orElse("");
        Path binary = FileUris.fileOf(world.first(ui, Uris.CORE + "binary", Uris.UI + "binary"));
        Ui.Style style = styleOf(ui, type);
        if (binary == null || style == null) {
            unsupportedReason = binary == null
                    ? "its description names no library"
                    : "it is a " + type + ", and the host shows X11 and GTK 2 windows";
            return null;
        }
        List<String> features = new ArrayList<>(world.texts(ui, Uris.CORE + "requiredFeature"));
        for (String required : features) {
            if (!UiFeatures.isOffered(required)) {
                unsupportedReason = "it requires the feature " + required + ", which this host lacks";
                return null;
            }
        }
        boolean requiresInstance = features.contains(UiFeatures.INSTANCE_ACCESS);
        features.addAll(world.texts(ui, Uris.CORE + "optionalFeature"));
        // Those that can do without data access lack their graphs then. Instance access alone is only a short cut for
        // them.
        boolean needsInstance = requiresInstance || features.contains(UiFeatures.DATA_ACCESS);
        boolean resizable = !features.contains(Uris.UI + "noUserResize") && !features.contains(Uris.UI + "fixedSize");
        return new Choice(
                new Ui(style, description.info().uri(), World.text(ui), type, binary.toString(), resizable),
                Set.copyOf(world.each(ui, Uris.UI + "portNotification", this::peakPortOf)),
                needsInstance);
    }

    private Ui.@Nullable Style styleOf(Pointer ui, String type) {
        if (EMBEDDABLE.contains(type)) {
            return Ui.Style.EMBEDDED;
        }
        if (EXTERNAL.contains(type)) {
            return Ui.Style.EXTERNAL_WIDGET;
        }
        return world.texts(ui, Uris.CORE + "extensionData").contains(Uris.UI + "showInterface")
                ? Ui.Style.SHOW_INTERFACE
                : null;
    }

    /**
     * Returns the index of the port whose peaks a ui:portNotification asks for, or -1 if it does not ask for peaks of
     * this plugin.
     */
    private int peakPortOf(Pointer notification) {
        if (!world.first(notification, Uris.UI + "protocol").equals(Uris.UI + "peakProtocol")
                || !world.first(notification, Uris.UI + "plugin")
                        .equals(description.info().uri())) {
            return -1;
        }
        float index = world.number(notification, Uris.UI + "portIndex");
        return Float.isNaN(index)
                ? description.info().ports().stream()
                        .map(PortInfo::symbol)
                        .toList()
                        .indexOf(world.first(notification, Uris.CORE + "symbol"))
                : (int) index;
    }
}
