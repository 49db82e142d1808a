package dev.pedalhost.core.rack;

import static dev.pedalhost.rig.Await.eventually;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.TestHost;
import dev.pedalhost.core.board.PropertyText;
import dev.pedalhost.core.model.PropertyInfo;
import dev.pedalhost.core.model.PropertyStatus;
import dev.pedalhost.core.model.PropertyType;
import dev.pedalhost.core.model.PropertyValue;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.rig.Convolver;
import dev.pedalhost.rig.JackRig;
import dev.pedalhost.rig.TestPlugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Properties of every type, and what real plugins say about the values that they are given. */
class PropertyReportsTest {
    @RegisterExtension
    static final JackRig JACK = new JackRig();

    private static final String PARAMS = "http://lv2plug.in/plugins/eg-params";
    private static final String SAMPLER = "urn:pedalhost:test:sampler";
    private static final String MIDIMAP = "http://gareus.org/oss/lv2/midimap";
    private static final Path CLICK = TestPlugins.WORKING.resolve("sampler.lv2/click.wav");

    private final TestHost test = new TestHost(EngineKind.GRAPH);

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        test.close();
    }

    private static PropertyValue set(Instance instance, String uri, Object text) {
        PropertyInfo property = instance.state().property(uri);
        PropertyValue value = PropertyText.read(property, text.toString());
        instance.state().setProperty(property, value);
        return value;
    }

    private static PropertyStatus status(Instance instance, String uri) {
        return requireNonNull(instance.state().propertyStatuses().get(uri));
    }

    private static void awaitConfirmed(Instance instance, String uri, PropertyValue value) {
        eventually(() -> assertThat(status(instance, uri).confirmed()).isEqualTo(value));
    }

    @Test
    void aJunkFileLeavesTheConfirmedValueAndBringsAComplaint() throws IOException {
        String sample = SAMPLER + "#sample";
        Instance sampler = test.add(SAMPLER, 0);
        PropertyValue good = set(sampler, sample, Files.copy(CLICK, folder.resolve("good.wav")));
        awaitConfirmed(sampler, sample, good);

        PropertyValue junk = set(sampler, sample, Files.writeString(folder.resolve("junk.wav"), "junk"));
        eventually(() -> assertThat(status(sampler, sample).complaint()).contains("junk.wav"));
        assertThat(status(sampler, sample).requested()).isEqualTo(junk);
        assertThat(status(sampler, sample).confirmed()).isEqualTo(good);

        set(sampler, sample, CLICK);
        assertThat(status(sampler, sample).complaint()).isEmpty();
    }

    @Test
    void aConvolverConfirmsAnImpulseResponseOnceItHasOne() {
        String impulse = Convolver.IMPULSE;
        Instance convolver = test.add(Convolver.URI, 0);

        assertThat(status(convolver, impulse).confirmed()).isNull();
        awaitConfirmed(convolver, impulse, set(convolver, impulse, CLICK));
    }

    @Test
    void aValueThatThePluginOnlyStoresIsConfirmedFromItsState() {
        Instance params = test.add(PARAMS, 0);
        assertThat(status(params, PARAMS + "#string").confirmed())
                .isEqualTo(new PropertyValue.Text(PropertyType.STRING, "Hello, world"));
        awaitConfirmed(params, PARAMS + "#int", set(params, PARAMS + "#int", 7));
    }

    @Test
    void askingForAllPropertiesReportsEachInThePut() {
        Instance params = test.add(PARAMS, 0);
        params.state().requestProperty(null);
        test.awaitEvent(new HostEvent.PropertyChanged(
                0, PARAMS + "#string", new PropertyValue.Text(PropertyType.STRING, "Hello, world")));
        test.awaitEvent(
                new HostEvent.PropertyChanged(0, PARAMS + "#int", new PropertyValue.Scalar(PropertyType.INT, 0)));
    }

    @ParameterizedTest
    @CsvSource({"name,STRING,Bühne", "literal,LITERAL,Bühne", "mode,URID,urn:example:mode", "count,INT,3"})
    void propertiesOfOtherRangesReachThePluginAndComeBack(String name, PropertyType type, String text) {
        Instance extras = test.add("extras", 0);
        PropertyValue value = set(extras, TestPlugins.uri(name), text);
        assertThat(value.type()).isEqualTo(type);
        awaitConfirmed(extras, TestPlugins.uri(name), value);
    }

    @Test
    void aValueThatIsTooLongOrNoUriIsRefusedAndChangesNothing() {
        Instance extras = test.add("extras", 0);
        String text = TestPlugins.uri("text");
        assertThatThrownBy(() -> set(extras, text, "ü".repeat(16_000) + "x")).hasMessageContaining("this has 32001");
        assertThatThrownBy(() -> set(extras, TestPlugins.uri("vector"), "8001-f-" + "1:".repeat(8000) + "1"))
                .hasMessageContaining("this has 32004");
        assertThatThrownBy(() -> set(extras, TestPlugins.uri("mode"), "loud")).hasMessageContaining("takes a URI");
        assertThat(status(extras, text)).isEqualTo(new PropertyStatus(null, null, ""));
    }

    @Test
    void aPluginWithoutADesignatedPortTakesProperties() throws IOException {
        Instance map = test.add(MIDIMAP, 0);
        Path rules = Files.writeString(folder.resolve("rules.map"), "midimap v1\n0xb0/0xf0 1 ANY | SAME 2 SAME\n");
        awaitConfirmed(map, MIDIMAP + "#cfgfile", set(map, MIDIMAP + "#cfgfile", rules));
        test.awaitOutput(0, "rulecount", 1);
    }
}
