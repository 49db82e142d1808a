package dev.pedalhost.core.audio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Native;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * Compares the offsets, sizes and constants that Java mirrors with those that the C compiler finds in the headers.
 *
 * <p>print_layout.c prints the C values in groups. The Java values are read by reflection, because most are private.
 * The constants for one enum or structure share a prefix, and the rest of each name is the C name in upper case.
 */
class NativeLayoutTest {
    private static final String KERNEL = "audio.kernel.";
    private static final String LV2 = "plugin.lv2.";
    private static final String LV2_STRUCTS = LV2 + "abi.Lv2Structs";
    private static final String LADSPA = "plugin.ladspa.";

    /** The values that print_layout.c printed, by group and name. */
    private static final Map<String, Map<String, Integer>> C = new TreeMap<>();

    /** The unit in which Java counts a structure's offsets. The constant for its size is named after the unit. */
    private enum Unit {
        BYTES(1),
        INTS(Integer.BYTES),
        POINTERS(Native.POINTER_SIZE);

        final int bytes;

        Unit(int bytes) {
            this.bytes = bytes;
        }
    }

    /** The comparison of one group of C values with Java. */
    private record Check(String group, Consumer<Map<String, Integer>> comparison) {}

    @BeforeAll
    static void readTheCValues() throws IOException, InterruptedException {
        run("make", "--silent", "--always-make", "target/print-layout");
        for (String line : run("target/print-layout").lines().toList()) {
            String[] words = line.split(" ");
            C.computeIfAbsent(words[0], group -> new TreeMap<>()).put(words[1], Integer.valueOf(words[2]));
        }
    }

    private static String run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(Path.of(System.getProperty("pedalhost.root"), "host-core")
                        .toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private static List<Check> kernelChecks() {
        Map<String, Integer> bypassModes = ordinals("rack.BypassMode");
        bypassModes.putAll(constants(KERNEL + "Node", "BYPASS_"));
        return List.of(
                members("MessageKind", "MESSAGE_", constants(KERNEL + "MessageKind", "")),
                members("Op", "OP_", constants(KERNEL + "PlanBuilder", "OP_")),
                members("SlotRole", "ROLE_", ordinals(KERNEL + "SlotRole")),
                members("StreamKind", "", ordinals(KERNEL + "StreamKind")),
                members("BypassMode", "BYPASS_", bypassModes),
                members("ExtraSlot", "SLOT_", constants(KERNEL + "Node", "SLOT_")),
                members("RigSlot", "RIG_", ordinals(KERNEL + "Kernel$RigSlot")),
                members("ModulatorShape", "MODULATE_", ordinals(KERNEL + "Modulator$Shape")),
                members("MasterMode", "MASTER_", ordinals("audio.Driver$Master")),
                members("EventPortFlag", "PORT_", constants(LV2 + "Lv2Processor", "PORT_")),
                members("ControllerCurve", "CURVE_", constants(LADSPA + "LadspaProcessor", "CURVE_")),
                members("FaultCode", "FAULT_", constants(KERNEL + "FaultCode", "FAULT_")),
                members("FAULT_SIGNALS", "", constants(KERNEL + "FaultCode", "SIG")),
                struct("NodeMemory", Unit.BYTES, KERNEL + "NodeMemory", "AT_"),
                struct("Slot", Unit.BYTES, KERNEL + "NodeMemory", "SLOT_"),
                struct("DirectMapping", Unit.BYTES, KERNEL + "DirectMapping", "AT_"),
                struct("Message", Unit.BYTES, KERNEL + "KernelMessageReader", "HEADER_"),
                struct("Task", Unit.INTS, KERNEL + "PlanBuilder", "TASK_"),
                struct("Binding", Unit.INTS, KERNEL + "PlanBuilder", "BINDING_"),
                struct("StreamSpec", Unit.INTS, LV2 + "Lv2Processor", "SPEC_"),
                struct("WindowEvent", Unit.BYTES, LV2 + "WindowQueues", "EVENT_"),
                struct("ControllerMapping", Unit.INTS, LADSPA + "LadspaProcessor", "MAPPING_"),
                struct("LadspaFunctions", Unit.POINTERS, LADSPA + "Descriptor", "KERNEL_"),
                struct("ProgramChange", Unit.BYTES, LADSPA + "DssiProgram", "CHANGE_"),
                constantsOf(KERNEL + "Handle"),
                constantsOf(KERNEL + "Pipeline"),
                constantsOf(KERNEL + "Node"),
                constantsOf("rack.Controls"),
                constantsOf(KERNEL + "NodeMemory"),
                constantsOf(KERNEL + "KernelMessageReader"),
                constantsOf("audio.PeakMeters"),
                constantsOf("audio.jack.MidiInput"),
                new Check("limits", NativeLayoutTest::checkThatTheLargestPatchMessageFitsItsQueue));
    }

    private static List<Check> thirdPartyChecks() {
        return List.of(
                struct("jack_session_event_t", Unit.BYTES, "audio.jack.JackSession", "EVENT_"),
                struct("LV2_Atom", Unit.BYTES, LV2_STRUCTS, "ATOM_"),
                struct("LV2_Atom_Object", Unit.BYTES, LV2_STRUCTS, "OBJECT_"),
                struct("LV2_Atom_Property_Body", Unit.BYTES, LV2_STRUCTS, "PROPERTY_"),
                struct("LV2_Atom_Vector_Body", Unit.BYTES, LV2_STRUCTS, "VECTOR_"),
                struct("LV2_Options_Option", Unit.BYTES, LV2_STRUCTS, "OPTION_"),
                struct("LV2_Descriptor", Unit.POINTERS, LV2_STRUCTS, "DESCRIPTOR_"),
                struct("LV2_State_Interface", Unit.POINTERS, LV2_STRUCTS, "STATE_"),
                struct("LV2UI_Peak_Data", Unit.BYTES, LV2_STRUCTS, "PEAK_"),
                struct("LV2UI_Idle_Interface", Unit.POINTERS, LV2_STRUCTS, "IDLE_INTERFACE_"),
                struct("LV2UI_Show_Interface", Unit.POINTERS, LV2_STRUCTS, "SHOW_INTERFACE_"),
                struct("LilvInstance", Unit.POINTERS, LV2_STRUCTS, "INSTANCE_"),
                struct("SerdError", Unit.BYTES, LV2 + "Turtle", "ERROR_"),
                struct("LADSPA_Descriptor", Unit.POINTERS, LADSPA + "Descriptor", "LADSPA_"),
                struct("LADSPA_PortRangeHint", Unit.BYTES, LADSPA + "Descriptor", "RANGE_"),
                struct("DSSI_Descriptor", Unit.POINTERS, LADSPA + "Descriptor", "DSSI_"),
                struct("DSSI_Program_Descriptor", Unit.POINTERS, LADSPA + "Descriptor", "PROGRAM_"),
                struct("SF_INFO", Unit.INTS, "audio.offline.SoundFile", "INFO_"),
                constantsOf("audio.jack.JackApi"),
                constantsOf("audio.jack.JackClient"),
                constantsOf("audio.jack.JackPatchbay"),
                constantsOf("audio.jack.JackSession"),
                constantsOf("audio.offline.SoundFile"),
                constantsOf("platform.natives.Natives"),
                constantsOf(LV2 + "Options"),
                constantsOf(LV2 + "StateAccess"),
                constantsOf(LV2 + "StateValue"),
                constantsOf(LV2 + "StoredEntries"),
                constantsOf(LV2 + "Turtle"),
                constantsOf(LADSPA + "Descriptor"),
                constantsOf(LADSPA + "LadspaProcessor"),
                constantsOf(LADSPA + "LibraryCopy"),
                constantsOf(LADSPA + "PortReader"));
    }

    private static List<Check> allChecks() {
        List<Check> all = new ArrayList<>(kernelChecks());
        all.addAll(thirdPartyChecks());
        return all;
    }

    @TestFactory
    Stream<DynamicTest> javaAgreesWithC() {
        return allChecks().stream()
                .map(check -> DynamicTest.dynamicTest(check.group(), () -> {
                    assertThat(C.get(check.group()))
                            .as("its C header must be installed; run scripts/setup --checks")
                            .doesNotContainKey("missing");
                    check.comparison().accept(C.get(check.group()));
                }));
    }

    @Test
    void everyGroupThatCPrintsIsChecked() {
        assertThat(allChecks()).map(Check::group).containsExactlyInAnyOrderElementsOf(C.keySet());
    }

    /** Checks that the largest patch message fits. A record may take half of a queue, less the record's header. */
    private static void checkThatTheLargestPatchMessageFitsItsQueue(Map<String, Integer> c) {
        Map<String, Integer> limits = constants(LV2 + "Atoms", "MAX_");
        assertThat(limits.get("VALUE_BYTES") + limits.get("OVERHEAD_BYTES"))
                .isLessThanOrEqualTo(c.get("PATCH_QUEUE_BYTES") / 2 - Long.BYTES);
    }

    /** Requires that a C enum and its mirror have the same members with the same values. */
    private static Check members(String group, String cPrefix, Map<String, Integer> java) {
        return new Check(group, c -> {
            Map<String, Integer> expected = new TreeMap<>();
            c.forEach((name, value) -> expected.put(name.replaceFirst("^" + cPrefix, ""), value));
            assertThat(java).as(group).isEqualTo(expected);
        });
    }

    /** Requires that the constants with the prefix are exactly the printed fields and size of a structure. */
    private static Check struct(String group, Unit unit, String className, String prefix) {
        return new Check(group, c -> {
            Map<String, Integer> expected = new TreeMap<>();
            c.forEach((name, bytes) -> expected.put(name.equals("sizeof") ? unit.name() : upperSnakeCase(name), bytes));
            Map<String, Integer> java = constants(className, prefix);
            java.replaceAll((name, count) -> count * unit.bytes);
            assertThat(java).as(group + ", in bytes").isEqualTo(expected);
        });
    }

    /** Requires that a class has each of the constants that C printed for it, with the same value. */
    private static Check constantsOf(String className) {
        String group = className.substring(className.lastIndexOf('.') + 1) + ".java";
        return new Check(
                group, c -> assertThat(constants(className, "")).as(group).containsAllEntriesOf(c));
    }

    private static String upperSnakeCase(String name) {
        return name.replaceAll("([a-z])([A-Z])", "$1_$2").toUpperCase(Locale.ROOT);
    }

    private static Map<String, Integer> ordinals(String className) {
        Map<String, Integer> values = new TreeMap<>();
        for (Object member : load(className).getEnumConstants()) {
            values.put(((Enum<?>) member).name(), ((Enum<?>) member).ordinal());
        }
        return values;
    }

    /** Returns a class's int constants whose names have the prefix, keyed by the rest of the name. */
    private static Map<String, Integer> constants(String className, String prefix) {
        Map<String, Integer> values = new TreeMap<>();
        for (Field field : load(className).getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())
                    && field.getType() == int.class
                    && field.getName().startsWith(prefix)) {
                field.setAccessible(true);
                try {
                    values.put(field.getName().substring(prefix.length()), field.getInt(null));
                } catch (IllegalAccessException e) {
                    throw new AssertionError(e);
                }
            }
        }
        return values;
    }

    private static Class<?> load(String className) {
        try {
            return Class.forName("dev.pedalhost.core." + className);
        } catch (ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }
}
