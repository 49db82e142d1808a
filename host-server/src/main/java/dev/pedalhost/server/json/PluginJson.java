package dev.pedalhost.server.json;

import com.google.gson.JsonArray;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PortInfo;
import dev.pedalhost.core.model.PortType;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyStatus;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.rack.Catalogue;
import dev.pedalhost.server.files.FileKinds;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds the JSON that describes plugins. */
public final class PluginJson {
    private PluginJson() {}

    public static JsonArray list(Catalogue catalogue, String text) {
        return Json.array(catalogue.search(text), plugin -> summary(new Json(), plugin));
    }

    public static Json info(Catalogue catalogue, String uri) {
        PluginInfo plugin = catalogue.describe(uri);
        return details(
                summary(new Json(), plugin.summary()),
                catalogue.presets(plugin.uri()),
                plugin,
                PluginJson::port,
                PluginJson::property);
    }

    static Json summary(Json json, PluginSummary plugin) {
        return json.put("uri", plugin.uri()).put("name", plugin.name()).put("category", plugin.category());
    }

    static Json details(
            Json json,
            List<PresetInfo> presets,
            PluginInfo plugin,
            Function<PortInfo, Json> ports,
            Function<PropertyInfo, Json> properties) {
        return json.put("author", plugin.author())
                .put("has_window", plugin.has(PluginInfo.Trait.WINDOW))
                .put("configurable", plugin.has(PluginInfo.Trait.CONFIGURATION))
                .put("ports", Json.array(plugin.ports(), ports))
                .put("properties", Json.array(plugin.properties(), properties))
                .put(
                        "presets",
                        Json.array(
                                presets,
                                preset -> new Json().put("uri", preset.uri()).put("label", preset.label())));
    }

    static Json port(PortInfo port) {
        Json json = new Json()
                .put("symbol", port.symbol())
                .put("name", port.name())
                .put("type", port.type())
                .put("direction", port.input() ? "input" : "output")
                .put("group", port.group());
        if (port.type() == PortType.CONTROL || port.range().declared()) {
            range(json, port.range());
        }
        if (port.type() == PortType.CONTROL) {
            json.put("unit", port.unit())
                    .put("hints", port.hints())
                    .put("designation", port.designation() == PortInfo.Designation.NONE ? null : port.designation())
                    .put(
                            "scale_points",
                            Json.array(
                                    port.scalePoints(),
                                    point -> new Json()
                                            .put("value", point.value())
                                            .put("label", point.label())));
        }
        return json;
    }

    /** Describes a property of a running plugin. */
    static Json property(PropertyInfo property, PropertyStatus status) {
        return property(property)
                .put("value", valueOf(status.confirmed()))
                .put("requested", valueOf(status.requested()))
                .put("complaint", status.complaint());
    }

    private static @Nullable Object valueOf(@Nullable PropertyValue value) {
        if (value instanceof PropertyValue.Scalar scalar) {
            return scalar.number();
        }
        if (value instanceof PropertyValue.Vector vector) {
            return vector.elements();
        }
        return value instanceof PropertyValue.Text text ? text.text() : null;
    }

    private static Json property(PropertyInfo property) {
        Json json = new Json()
                .put("uri", property.uri())
                .put("label", property.label())
                .put("type", property.type())
                .put("writable", property.writable());
        if (property.type() == PropertyType.PATH) {
            json.put("extensions", FileKinds.extensionsOf(property));
        }
        return property.range().declared() ? range(json, property.range()) : json;
    }

    private static Json range(Json json, PortInfo.Range range) {
        return json.put("minimum", range.minimum())
                .put("maximum", range.maximum())
                .put("default", range.initial());
    }
}
