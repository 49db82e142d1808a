package dev.pedalhost.app;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.pedalhost.core.EngineKind;
import dev.pedalhost.core.Formats;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/rig/"))
            .importPackages("dev.pedalhost");

    /** The layers from the bottom up. Each includes its sub-packages, and may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "protocol..",
            "client..",
            "core.model..",
            "core.platform..",
            "core.audio..",
            "core.plugin..",
            "core.isolation..",
            "core.rack..",
            "core.transport..",
            "core.mapping..",
            "core.monitor..",
            "core.board..",
            "core.live..",
            "core",
            "core.card..",
            "embed..",
            "server..",
            "app..");

    private static final String[] BINDINGS = packages(
            "core.platform.natives",
            "core.platform.lash",
            "core.audio.kernel",
            "core.audio.jack",
            "core.audio.offline",
            "core.plugin.*..");

    private static String[] packages(String... names) {
        return Arrays.stream(names).map(name -> "dev.pedalhost." + name).toArray(String[]::new);
    }

    private static String[] layers(int from, int to) {
        return packages(LAYERS.subList(from, to).toArray(String[]::new));
    }

    private static void keepWithin(String[] users, String... used) {
        noClasses()
                .that()
                .resideOutsideOfPackages(users)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used)
                .check(ALL);
    }

    @Test
    void everyClassIsInALayer() {
        classes().should().resideInAnyPackage(layers(0, LAYERS.size())).check(ALL);
    }

    @Test
    void eachLayerUsesOnlyThoseBelowIt() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            keepWithin(layers(layer, LAYERS.size()), layers(layer, layer + 1));
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.pedalhost.(**)").should().beFreeOfCycles().check(ALL);
    }

    @Test
    void theProgramAndTheServerDoNotGoThroughThePublicApi() {
        keepWithin(packages("embed.."), packages("embed.."));
    }

    @Test
    void onlyBoardsBringTheLanguageIntoTheCore() {
        keepWithin(
                packages("protocol..", "client..", "core.board..", "core", "embed..", "server..", "app.."),
                packages("protocol..", "client.."));
    }

    @Test
    void onlyTheListOfFormatsAndTheImportersNameAFormat() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("core.plugin.*..", "core.board.importer.."))
                .and()
                .doNotBelongToAnyOf(Formats.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages("core.plugin.*.."))
                .check(ALL);
        slices().matching("dev.pedalhost.core.plugin.(*)..")
                .should()
                .notDependOnEachOther()
                .check(ALL);
    }

    @Test
    void onlyTheListOfEnginesNamesAnEngine() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("core.audio.jack.*.."))
                .and()
                .doNotBelongToAnyOf(EngineKind.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages("core.audio.jack.*.."))
                .check(ALL);
        keepWithin(packages("core.audio.."), packages("core.audio.graph.."));
        keepWithin(packages("core.audio.jack..", "core", "embed..", "app.."), packages("core.audio.jack.."));
    }

    @Test
    void librariesStayWhereTheyBelong() {
        keepWithin(BINDINGS, "com.sun.jna..");
        keepWithin(packages("core.audio.jack"), "org.jaudiolibs..");
        keepWithin(packages("server.net..", "server.web.."), "io.netty..");
        keepWithin(packages("app.shell.."), "org.jline..");
    }

    @Test
    void onlyTheBindingsLookInsideAHandle() {
        noClasses()
                .that()
                .resideOutsideOfPackages(BINDINGS)
                .should()
                .accessTargetWhere(target(name("borrow")))
                .check(ALL);
    }

    @Test
    void thePublicApiShowsNoInternalType() {
        for (JavaClass type : ALL.that(resideInAnyPackage(packages("embed..", "client..")))) {
            if (type.getModifiers().contains(JavaModifier.PUBLIC)) {
                Stream<JavaClass> shown = type.getMembers().stream()
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(member -> member.getAllInvolvedRawTypes().stream());
                assertThat(shown.map(JavaClass::getPackageName))
                        .as(type.getName())
                        .allMatch(name -> name.startsWith("java.") || name.matches("dev.pedalhost.(embed|client)"));
            }
        }
    }

    /**
     * On arm64, Java passes a native method's seventh and later whole numbers on the stack. It writes only one byte for a
     * boolean there, and JNA reads four.
     */
    @Test
    void noNativeMethodTakesANarrowArgumentOnTheStack() {
        assertThat(ALL.stream()
                        .flatMap(type -> type.getMethods().stream())
                        .filter(method -> method.getModifiers().contains(JavaModifier.NATIVE)))
                .isNotEmpty()
                .allSatisfy(method -> assertThat(method.getRawParameterTypes().stream()
                                .map(JavaClass::getName)
                                .filter(type -> !type.matches("float|double"))
                                .skip(6))
                        .as(method.getFullName())
                        .noneMatch(type -> type.matches("boolean|byte|short|char")));
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(ALL.stream().map(JavaClass::getPackage).distinct())
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
    }
}
