package dev.pedalhost.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Callback;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checks that no production code gives libjack or the kernel a Java callback. On the audio thread a garbage collection
 * would stall it, and libjack cancels its other threads wherever they are.
 *
 * <p>A callback can be passed as a plain pointer or object, so checking the arguments of calls would not be enough.
 * Instead, only the LV2 packages may use a callback type at all, because lilv, Suil and plugins need them. A class
 * there that uses one may not refer to libjack or call the kernel.
 *
 * <p>The rule reads each class's constant pool, because ArchUnit does not report the type of a lambda or of a method
 * reference.
 */
class NativeCallbackTest {
    private static final String LV2_PACKAGES = "dev.pedalhost.core.plugin.lv2";
    private static final String FIXTURE_PACKAGE = CallbackOffenders.class.getPackageName();

    /** Matches libjack's functions, JNAJack's types, and the host's own JACK classes. */
    private static final Pattern JACK = Pattern.compile("^jack_|org/jaudiolibs/|dev/pedalhost/core/audio/jack/");

    /**
     * The one call that gives the kernel Java callbacks. They are the path functions of LV2's state extension, which
     * plugins call and which LV2 forbids on the audio thread. The kernel only suspends its fault guard around them.
     */
    private static final Set<String> ALLOWED_KERNEL_CALLS =
            Set.of(LV2_PACKAGES + ".PathFeatures calls ph_lv2_set_path_functions");

    private static final JavaClasses PRODUCTION = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/rig/"))
            .importPackages("dev.pedalhost");

    @Test
    void noJavaIsGivenToJackOrTheKernelAsACallback() {
        assertThat(PRODUCTION.contain(LV2_PACKAGES + ".PathFeatures")).isTrue();
        rule(LV2_PACKAGES).check(PRODUCTION);
    }

    static Stream<Class<?>> offenders() {
        return Arrays.stream(CallbackOffenders.class.getDeclaredClasses());
    }

    @ParameterizedTest
    @MethodSource("offenders")
    void anOffenderIsRejectedInAnyPackage(Class<?> offender) {
        assertThat(violates(offender, LV2_PACKAGES))
                .as("outside the LV2 packages")
                .isTrue();
        assertThat(violates(offender, FIXTURE_PACKAGE))
                .as("inside the LV2 packages")
                .isTrue();
    }

    @Test
    void aCallbackForAnotherLibraryIsAcceptedOnlyInTheLv2Packages() {
        assertThat(violates(CallbackForLilv.class, FIXTURE_PACKAGE)).isFalse();
        assertThat(violates(CallbackForLilv.class, LV2_PACKAGES)).isTrue();
    }

    static final class CallbackForLilv {
        native void lilv_state_emit_port_values(Callback setter);
    }

    private static boolean violates(Class<?> fixture, String callbackPackages) {
        return rule(callbackPackages)
                .evaluate(new ClassFileImporter().importClasses(fixture))
                .hasViolation();
    }

    private static ArchRule rule(String callbackPackages) {
        return classes().should(new ArchCondition<>("give neither libjack nor the kernel a Java callback") {
            @Override
            public void check(JavaClass type, ConditionEvents events) {
                boolean mayUseCallbacks = (type.getPackageName() + ".").startsWith(callbackPackages + ".");
                violationsOf(type, mayUseCallbacks)
                        .forEach(text -> events.add(SimpleConditionEvent.violated(type, text)));
            }
        });
    }

    private static List<String> violationsOf(JavaClass type, boolean mayUseCallbacks) {
        List<String> constants = constantPoolTexts(type);
        List<String> callbackTypes = constants.stream()
                .flatMap(text -> Arrays.stream(text.split("[;<]")))
                .map(part -> part.replaceFirst("^[^a-z]*L", "")) // A descriptor has L before each class name.
                .filter(NativeCallbackTest::isCallbackType)
                .distinct()
                .toList();
        if (callbackTypes.isEmpty()) {
            return List.of();
        }
        if (!mayUseCallbacks) {
            return List.of(type.getName() + " uses the callback types " + callbackTypes);
        }
        Stream<String> jackUses = constants.stream().filter(JACK.asPredicate()).map(text -> "refers to " + text);
        Stream<String> kernelCalls = Stream.concat(
                        type.getCodeUnitAccessesFromSelf().stream().map(access -> access.getName()),
                        type.getMethods().stream().map(method -> method.getName()))
                .filter(name -> name.startsWith("ph_"))
                .map(name -> "calls " + name);
        // Kernel function names alone are no offence: the LV2 features pass those functions' addresses on to plugins.
        boolean invokesByName = constants.contains("com/sun/jna/Function")
                && constants.stream().anyMatch(text -> text.startsWith("ph_"));
        return Stream.of(jackUses, kernelCalls, Stream.ofNullable(invokesByName ? "calls the kernel by name" : null))
                .flatMap(uses -> uses)
                .map(use -> type.getName() + " " + use)
                .filter(use -> !ALLOWED_KERNEL_CALLS.contains(use))
                .map(use -> use + ", and uses the callback types " + callbackTypes)
                .toList();
    }

    /** Returns whether the internal name is that of a JNA callback or of one of JNAJack's high-level callbacks. */
    private static boolean isCallbackType(String name) {
        if (!name.matches("[a-z]+(/[\\w$]+)+")) {
            return false;
        }
        try {
            return isCallbackType(Class.forName(name.replace('/', '.'), false, Callback.class.getClassLoader()));
        } catch (ClassNotFoundException notAClassName) {
            return false;
        }
    }

    private static boolean isCallbackType(Class<?> type) {
        return type == Callback.class
                || type.getName().matches("org\\.jaudiolibs\\..*Callback")
                || Arrays.stream(type.getInterfaces()).anyMatch(NativeCallbackTest::isCallbackType)
                || (type.getSuperclass() != null && isCallbackType(type.getSuperclass()));
    }

    /**
     * Returns every name, descriptor and string literal in a class file. Section 4.4 of the JVM specification lists the
     * tags.
     */
    private static List<String> constantPoolTexts(JavaClass type) {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(
                type.getSource().orElseThrow().getUri().toURL().openStream()))) {
            in.skipNBytes(8); // the magic number and the version
            List<String> texts = new ArrayList<>();
            int count = in.readUnsignedShort();
            for (int index = 1; index < count; index++) {
                switch (in.readUnsignedByte()) {
                    case 1 -> texts.add(in.readUTF());
                    case 7, 8, 16, 19, 20 -> in.skipNBytes(2); // Class, String, MethodType, Module, Package
                    case 15 -> in.skipNBytes(3); // MethodHandle
                    case 5, 6 -> { // Long and Double take two entries.
                        in.skipNBytes(8);
                        index++;
                    }
                    default -> in.skipNBytes(4);
                }
            }
            return texts;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
