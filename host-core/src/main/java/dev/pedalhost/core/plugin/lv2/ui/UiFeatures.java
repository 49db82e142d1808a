package dev.pedalhost.core.plugin.lv2.ui;

import static dev.pedalhost.core.plugin.lv2.abi.Lv2Structs.OPTION_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import dev.pedalhost.core.platform.natives.Structs;
import dev.pedalhost.core.plugin.lv2.abi.Lv2Structs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The LV2 features that a user interface is given. Nothing is ever freed, because a user interface may keep them. */
public final class UiFeatures {
    private static final String EXT = "http://lv2plug.in/ns/ext/";

    public static final String INSTANCE_ACCESS = EXT + "instance-access";
    public static final String DATA_ACCESS = EXT + "data-access";

    // These are LV2UI_Request_Value_Status.
    private static final int REQUEST_ACCEPTED = 0;
    private static final int REQUEST_UNSUPPORTED = 3;

    /** A running plugin's handle, and its descriptor's {@code extension_data}. */
    public record Instance(Pointer handle, @Nullable Pointer extensionData) {}

    /** The features that are listed without data, because they need none or Suil supplies it. */
    private static final List<String> DATALESS = Stream.of(
                    "idleInterface", "noUserResize", "fixedSize", "makeResident", "makeSONameResident")
            .map(name -> Ui.NAMESPACE + name)
            .toList();

    private static final List<Object> KEPT = new ArrayList<>();

    private final List<Pointer> features = new ArrayList<>();

    UiFeatures(HostPipe host, String title, int sampleRate) {
        addCallback(EXT + "urid#map", (Suil.Lookup) (handle, uri) -> host.map(uri));
        addCallback(EXT + "urid#unmap", (Suil.Unmap) (handle, urid) -> host.unmap(urid));
        DATALESS.forEach(uri -> add(uri, null));
        Map<String, Float> numbers = Map.of(
                EXT + "parameters#sampleRate",
                (float) sampleRate,
                Ui.NAMESPACE + "updateRate",
                1000f / UiProcess.FRAME_MILLIS,
                Ui.NAMESPACE + "scaleFactor",
                ScreenScale.ofDisplay());
        Memory options = new Memory((numbers.size() + 2L) * OPTION_BYTES); // The title and an empty entry follow.
        options.clear();
        int index = 0;
        for (Map.Entry<String, Float> number : numbers.entrySet()) {
            Memory value = new Memory(Float.BYTES);
            value.setFloat(0, number.getValue());
            KEPT.add(value);
            Lv2Structs.writeOption(
                    options, index++, host.map(number.getKey()), Float.BYTES, host.map(EXT + "atom#Float"), value);
        }
        Lv2Structs.writeOption(
                options,
                index,
                host.map(Ui.NAMESPACE + "windowTitle"),
                title.getBytes(UTF_8).length + 1,
                host.map(EXT + "atom#String"),
                Natives.strdup(title));
        add(EXT + "options#options", options);
    }

    /** Returns whether the host supports a feature that a user interface requires. */
    public static boolean isOffered(String uri) {
        return DATALESS.contains(uri)
                || List.of(
                                EXT + "urid#map",
                                EXT + "urid#unmap",
                                EXT + "options#options",
                                INSTANCE_ACCESS,
                                DATA_ACCESS,
                                Ui.EXTERNAL + "Host",
                                Ui.EXTERNAL + "Widget")
                        .contains(uri)
                || Stream.of(
                                "parent",
                                "resize",
                                "portMap",
                                "portSubscribe",
                                "touch",
                                "requestValue",
                                "external",
                                "showInterface",
                                "floatProtocol",
                                "peakProtocol")
                        .anyMatch(name -> uri.equals(Ui.NAMESPACE + name));
    }

    void addInstance(Instance plugin) {
        add(INSTANCE_ACCESS, plugin.handle());
        if (plugin.extensionData() != null) {
            add(DATA_ACCESS, Structs.of(plugin.extensionData()));
        }
    }

    /** Adds ui:requestValue, through which a user interface has the host ask for a file. A type of 0 leaves the type open. */
    void addFileRequests(UiContainer container, HostPipe host) {
        int path = host.map(EXT + "atom#Path");
        addCallback(Ui.NAMESPACE + "requestValue", (Suil.RequestValue) (handle, key, type) ->
                (type == 0 || type == path)
                                && container.askForFile(file ->
                                        host.send(new UiMessage(UiMessage.Kind.FILE, key, 0, file.getBytes(UTF_8))))
                        ? REQUEST_ACCEPTED
                        : REQUEST_UNSUPPORTED);
    }

    static void keepForGood(Object callbacks) {
        KEPT.add(callbacks);
    }

    void add(String uri, @Nullable Pointer data) {
        Memory feature = Structs.of(Natives.strdup(uri), data);
        features.add(feature);
        KEPT.add(feature);
        KEPT.add(Objects.requireNonNullElse(data, feature));
    }

    /** Adds a feature whose data is a null handle followed by one function. */
    void addCallback(String uri, Callback function) {
        add(uri, Structs.of(null, keep(function)));
    }

    Pointer keep(Callback function) {
        KEPT.add(function);
        return CallbackReference.getFunctionPointer(function);
    }

    /** Returns the features as a NULL-terminated array. */
    Pointer array() {
        Memory array = Structs.of(features.toArray(new Pointer[features.size() + 1]));
        KEPT.add(array);
        return array;
    }
}
