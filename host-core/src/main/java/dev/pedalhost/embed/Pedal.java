package dev.pedalhost.embed;

import static java.util.Objects.requireNonNull;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.audio.Engine;
import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyStatus;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.failure.HostException;
import dev.pedalhost.core.model.failure.Reason;
import dev.pedalhost.core.platform.files.AtomicFiles;
import dev.pedalhost.core.rack.Control;
import dev.pedalhost.core.rack.Instance;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A running plugin. Any thread may use it. Once it is removed, by a call or with its board, all methods but {@link #number}
 * throw a {@link PedalhostException}. Two objects for the same pedal are equal.
 */
public final class Pedal {
    /** How a control follows its MIDI controller or note. */
    public enum ControllerMode {
        /** The controller's position is the control's. This is the default for controllers. */
        ABSOLUTE,
        /** Each press flips the control between its two ends. This is the default for notes. */
        TOGGLE,
        /** The control is at its upper end while the switch is pressed. */
        MOMENTARY,
        /** For endless knobs: 1 to 63 are steps up, and 127 down to 64 are steps down. */
        RELATIVE
    }

    private final Requests requests;
    private final int number;
    private final Object identity;

    Pedal(Requests requests, Instance instance) {
        this.requests = requests;
        number = instance.number();
        identity = instance.identity();
    }

    /** Runs a request on the pedal's instance, which is another object after each restart of JACK. */
    private <T> T call(BiFunction<Host, Instance, T> request) {
        return requests.call(host -> request.apply(host, instanceIn(host)));
    }

    private void run(BiConsumer<Host, Instance> request) {
        requests.run(host -> request.accept(host, instanceIn(host)));
    }

    private Instance instanceIn(Host host) {
        Instance instance = host.rack().find(number);
        if (instance == null || !instance.identity().equals(identity)) {
            throw new HostException(Reason.NO_SUCH_INSTANCE, "pedal " + number + " has been removed");
        }
        return instance;
    }

    static void requireFinite(double value, String refusal) {
        if (!Double.isFinite(value)) {
            throw HostException.refused(refusal);
        }
    }

    /**
     * Returns its number.
     *
     * @return the number that listeners know it by
     */
    public int number() {
        return number;
    }

    /**
     * Returns the name to show.
     *
     * @return the name that its board gives it, or else the plugin's
     */
    public String name() {
        return call((host, pedal) ->
                pedal.displayName().isEmpty() ? pedal.info().summary().name() : pedal.displayName());
    }

    /**
     * Returns what its plugin says about itself.
     *
     * @return the ports and properties
     */
    public PluginDescription plugin() {
        return call((host, pedal) -> new PluginDescription(pedal.info()));
    }

    /**
     * Names one of its ports for {@link Pedalhost#connect}.
     *
     * @param symbol the plugin's symbol for an audio, CV or MIDI port
     * @return {@code effect_NUMBER:SYMBOL}
     */
    public String port(String symbol) {
        return call((host, pedal) -> Engine.portOf(number, Requests.text(symbol, "the symbol")));
    }

    /**
     * Lists its input controls.
     *
     * @return the plugin's symbols, and then the host's, such as {@code :bypass}
     */
    public List<String> controls() {
        return call((host, pedal) -> pedal.controls().all().stream()
                .map(Control::symbol)
                .filter(symbol -> !symbol.equals(Control.PRESETS))
                .toList());
    }

    /**
     * Sets a control for the next cycle. It never waits.
     *
     * @param symbol one of {@link #controls}
     * @param value a finite number, which is kept within the control's range
     */
    public void set(String symbol, float value) {
        run((host, pedal) -> {
            requireFinite(value, "a control's value must be a finite number");
            pedal.controls().get(symbol).set(value);
        });
    }

    /**
     * Reads a control.
     *
     * @param symbol one of {@link #controls}
     * @return its value
     */
    public float get(String symbol) {
        return call((host, pedal) -> pedal.controls().get(symbol).get());
    }

    /**
     * {@return the plugin's own text for a control's value, which is empty unless it is a CLAP plugin}
     *
     * @param symbol one of {@link #controls}
     */
    public String text(String symbol) {
        return call((host, pedal) -> pedal.state().textOf(pedal.controls().get(symbol)));
    }

    /**
     * Takes it out of the signal path, or back in, with a short fade.
     *
     * @param bypassed true for the dry signal
     */
    public void setBypassed(boolean bypassed) {
        set(Control.BYPASS, bypassed ? 1 : 0);
    }

    /**
     * Returns whether it is bypassed.
     *
     * @return true if the dry signal passes
     */
    public boolean isBypassed() {
        return call((host, pedal) -> pedal.controls().isBypassed());
    }

    /**
     * Moves the plugin into a process of its own, or back, with its values and state. Boards save this.
     *
     * @param isolated true if nothing that the plugin does is to end this program
     */
    public void setIsolated(boolean isolated) {
        run((host, pedal) -> pedal.isolation().choose(isolated));
    }

    /**
     * Returns whether the plugin runs in a process of its own.
     *
     * @return true if it does, for whatever reason
     */
    public boolean isIsolated() {
        return call((host, pedal) -> pedal.isolation().process() != null);
    }

    /**
     * Reads an output control, such as a meter's level or a tuner's frequency. It never waits.
     *
     * @param symbol the symbol of an output control
     * @return its value after the last cycle
     */
    public float output(String symbol) {
        return call((host, pedal) -> pedal.outputs().value(pedal.outputs().get(symbol)));
    }

    /**
     * Starts or stops reporting an output control to {@link Pedalhost.Listener#outputChanged}. Boards save this.
     *
     * @param symbol the symbol of an output control
     * @param on true to report it, now and whenever it changes
     */
    public void watchOutput(String symbol, boolean on) {
        run((host, pedal) -> pedal.outputs().monitor(pedal.outputs().get(symbol).symbol(), on));
    }

    /**
     * Gives the plugin a file, such as an impulse response. The plugin loads it in the background.
     *
     * @param uri a {@link PropertyDescription#uri}
     * @param file a file that exists
     */
    public void setProperty(String uri, Path file) {
        run((host, pedal) -> {
            PropertyInfo property = PedalProperties.property(pedal, uri, PropertyDescription.ValueType.FILE);
            if (Files.isDirectory(file)) {
                throw new HostException(Reason.FILE_FAILED, file.toAbsolutePath() + " is a folder");
            }
            if (!Files.isReadable(file)) {
                throw new HostException(
                        Reason.FILE_FAILED,
                        Files.exists(file) ? "no permission for " + file : "there is no file " + file);
            }
            pedal.state()
                    .setProperty(
                            property,
                            new PropertyValue.Text(
                                    PropertyType.PATH, file.toAbsolutePath().toString()));
        });
    }

    /**
     * Sets a property that holds a text or a URI.
     *
     * @param uri a {@link PropertyDescription#uri}
     * @param text up to 32,000 bytes in UTF-8
     */
    public void setProperty(String uri, String text) {
        run((host, pedal) -> PedalProperties.setProperty(
                pedal, PedalProperties.property(pedal, uri, PropertyDescription.ValueType.TEXT), text));
    }

    /**
     * Sets a property that holds a number or a boolean.
     *
     * @param uri a {@link PropertyDescription#uri}
     * @param value a finite number; a fraction is cut off where a whole number is wanted
     */
    public void setProperty(String uri, double value) {
        run((host, pedal) -> {
            requireFinite(value, "a property's value must be a finite number");
            PedalProperties.setProperty(
                    pedal,
                    PedalProperties.property(pedal, uri, PropertyDescription.ValueType.NUMBER),
                    BigDecimal.valueOf(value).toPlainString());
        });
    }

    /**
     * Asks the plugin for a property. If the plugin answers, the value comes to the listener.
     *
     * @param uri a {@link PropertyDescription#uri}
     */
    public void requestProperty(String uri) {
        run((host, pedal) -> pedal.state().requestProperty(PedalProperties.property(pedal, uri)));
    }

    /**
     * Returns the value that the plugin itself last gave for a property. It follows a {@code setProperty} once the plugin
     * has taken that value, and stays as it was if the plugin refuses it.
     *
     * @param uri a {@link PropertyDescription#uri}
     * @return the text, path or number as text, or nothing if the plugin has given none
     */
    public Optional<String> confirmedProperty(String uri) {
        return Optional.ofNullable(statusOf(uri).confirmed()).map(PropertyText::write);
    }

    /**
     * Returns what the plugin objected when a property was last set, such as that it cannot read the file.
     *
     * @param uri a {@link PropertyDescription#uri}
     * @return the warning or error that it logged, or nothing
     */
    public Optional<String> propertyComplaint(String uri) {
        return Optional.of(statusOf(uri).complaint()).filter(text -> !text.isEmpty());
    }

    private PropertyStatus statusOf(String uri) {
        return call((host, pedal) -> requireNonNull(pedal.state()
                .propertyStatuses()
                .get(PedalProperties.property(pedal, uri).uri())));
    }

    /**
     * Lists the files that its board or preset names and that do not exist. Saves go on naming them.
     *
     * @return the files, such as a deleted impulse response
     */
    public List<Path> missingFiles() {
        return call((host, pedal) -> pedal.state().missingFiles());
    }

    /**
     * Gives a DSSI plugin a key and a value, such as {@code load} and a sound font.
     *
     * @param key a key that the plugin knows
     * @param value its value
     */
    public void configure(String key, String value) {
        run((host, pedal) ->
                host.rack().configure(number, Requests.text(key, "the key"), Requests.text(value, "the value")));
    }

    /**
     * Lists its presets: an LV2 plugin's installed and saved ones, or a DSSI plugin's programs.
     *
     * @return their labels, by the URI that {@link #loadPreset} takes
     */
    public Map<String, String> presets() {
        Map<String, String> labels = new LinkedHashMap<>();
        call((host, pedal) -> host.catalogue().presets(pedal))
                .forEach(preset -> labels.put(preset.uri(), preset.label()));
        return labels;
    }

    /**
     * Applies a preset.
     *
     * @param uri an LV2 preset's URI, a {@code file:} URI, or {@code program:BANK:NUMBER} for DSSI
     */
    public void loadPreset(String uri) {
        run((host, pedal) -> pedal.state().loadPreset(Requests.text(uri, "the URI")));
    }

    /**
     * Saves its controls and state as a preset. An LV2 preset is in {@link #presets} at once, and in later runs too if
     * its folder is a bundle on the LV2 path, as in {@code ~/.lv2/lead.lv2/lead.ttl}.
     *
     * @param label a name for people
     * @param file where to write it; its folder is made if need be
     * @return the URI that {@link #loadPreset} takes
     */
    public String savePreset(String label, Path file) {
        Path target = file.toAbsolutePath().normalize();
        return call((host, pedal) -> {
            pedal.state()
                    .savePreset(
                            Requests.text(label, "the label"),
                            AtomicFiles.folderOf(target),
                            String.valueOf(target.getFileName()));
            return host.catalogue().addPreset(pedal, target);
        });
    }

    /**
     * Ties a control to a controller at {@code mod-host:midi_in}, to which all MIDI hardware is connected. Other
     * programs see that port with the host's name in front, as {@code NAME-mod-host:midi_in}.
     *
     * @param symbol one of {@link #controls}
     * @param channel 0 to 15
     * @param controller 0 to 127, or 131 for the pitch wheel
     * @param minimum the value at the controller's low end; a switch uses its own two values instead
     * @param maximum the value at its high end
     */
    public void mapController(String symbol, int channel, int controller, float minimum, float maximum) {
        mapping(symbol).toController(channel, controller, minimum, maximum);
    }

    /**
     * Ties a control to a note, as a switch.
     *
     * @param symbol one of {@link #controls}
     * @param channel 0 to 15
     * @param note 0 to 127
     * @param minimum the value when it is off; a switch uses its own two values instead
     * @param maximum the value when it is on
     */
    public void mapNote(String symbol, int channel, int note, float minimum, float maximum) {
        mapping(symbol).toNote(channel, note, minimum, maximum);
    }

    /**
     * Gives access to all ways of tying a control to MIDI or to the tempo.
     *
     * @param symbol the control's symbol
     * @return its mapping
     */
    public ControlMapping mapping(String symbol) {
        return new ControlMapping(requests, host -> instanceIn(host).controls().get(symbol));
    }

    /**
     * Ties a control to the next unmapped controller that moves, and returns at once. Only the latest request counts.
     * {@link Pedalhost.Listener#controllerLearned} reports the result.
     *
     * @param symbol one of {@link #controls}
     * @param minimum the value at the controller's low end
     * @param maximum the value at its high end
     */
    public void learn(String symbol, float minimum, float maximum) {
        mapping(symbol).learn(minimum, maximum);
    }

    /**
     * Chooses how a control follows its controller. That holds until {@link #unmap}, and may come before the mapping.
     *
     * @param symbol one of {@link #controls}
     * @param mode the mode
     */
    public void setControllerMode(String symbol, ControllerMode mode) {
        mapping(symbol).setMode(mode);
    }

    /**
     * Ends a control's mapping or learning, if it has either.
     *
     * @param symbol one of {@link #controls}
     */
    public void unmap(String symbol) {
        mapping(symbol).unmap();
    }

    /** Removes it with its connections and mappings. */
    public void remove() {
        requests.run(host -> host.exclusively(() -> {
            host.rack().remove(instanceIn(host).number());
            return true;
        }));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Pedal pedal && identity.equals(pedal.identity);
    }

    @Override
    public int hashCode() {
        return identity.hashCode();
    }
}
