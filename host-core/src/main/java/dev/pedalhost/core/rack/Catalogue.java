package dev.pedalhost.core.rack;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.model.PluginInfo;
import dev.pedalhost.core.model.PluginSummary;
import dev.pedalhost.core.model.PresetInfo;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.threads.ControlThread;
import dev.pedalhost.core.plugin.Format;
import dev.pedalhost.core.plugin.lv2.Lv2Format;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The plugins and presets that the host knows. Any thread. */
public final class Catalogue {
    private final ControlThread control;
    private final Driver driver;
    private final Lv2Format lv2;
    private final List<Format> formats;

    /** Nothing for a plugin that is broken. */
    private final Map<String, List<PluginSummary>> summaries = new ConcurrentHashMap<>();

    /** A plugin, and the format that can start it. */
    record Entry(Format format, PluginInfo info) {}

    public Catalogue(ControlThread control, Driver driver, Lv2Format lv2, Format... others) {
        this.control = control;
        this.driver = driver;
        this.lv2 = lv2;
        formats = Stream.concat(Stream.of(lv2), Stream.of(others)).toList();
    }

    /** The plugins with that text in their URI, name or category, in any case. */
    public List<PluginSummary> search(String text) {
        String wanted = text.toLowerCase(Locale.ROOT);
        List<PluginSummary> found = new ArrayList<>();
        for (Format format : formats) {
            for (String uri : control.call(format::uris)) {
                summariesOf(format, uri).stream()
                        .filter(plugin -> Stream.of(plugin.uri(), plugin.name(), plugin.category())
                                .anyMatch(
                                        field -> field.toLowerCase(Locale.ROOT).contains(wanted)))
                        .forEach(found::add);
            }
        }
        return found;
    }

    /** Takes the control thread for one bundle at a time, so that other commands get their turn in between. */
    private List<PluginSummary> summariesOf(Format format, String uri) {
        List<PluginSummary> known = summaries.get(uri);
        return known != null
                ? known
                : control.call(() -> {
                    if (!summaries.containsKey(uri)) {
                        summaries.putAll(format.summarise(uri));
                    }
                    return summaries.computeIfAbsent(uri, broken -> List.of());
                });
    }

    public PluginInfo describe(String uri) {
        return control.call(() -> find(uri)).info();
    }

    /** None for a plugin that is no longer known. */
    public List<PresetInfo> presets(String uri) {
        return control.call(() ->
                formats.stream().flatMap(format -> format.presets(uri).stream()).toList());
    }

    /** Control thread. */
    Entry find(String uri) {
        for (Format format : formats) {
            PluginInfo info = format.describe(uri, driver.sampleRate());
            if (info != null) {
                return new Entry(format, info);
            }
        }
        List<String> known =
                formats.stream().flatMap(format -> format.uris().stream()).toList();
        throw new HostException(Reason.UNKNOWN_URI, "there is no plugin " + uri, uri, known);
    }

    public void addBundle(Path folder) {
        control.run(() -> {
            lv2.addBundle(folder);
            summaries.clear();
        });
    }

    public void removeBundle(Path folder) {
        control.run(() -> {
            lv2.removeBundle(folder);
            summaries.clear();
        });
    }

    public List<Path> addedBundles() {
        return control.call(lv2::addedBundles);
    }

    /** A preset as Turtle without prefix lines. */
    public String showPreset(String uri) {
        return control.call(() -> lv2.showPreset(uri));
    }

    /** Control thread, once no instance is left. */
    public void close() {
        formats.forEach(Format::close);
    }
}
