package dev.pedalhost.app.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Callback;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.pedalhost.core.audio.kernel.Handle;
import java.util.Arrays;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/rig/"))
            .importPackages("dev.pedalhost");

    private static final String[] PROTOCOL = packages("protocol", "client");
    private static final String[] SERVER = packages("command", "feedback", "json", "server", "web", "boardfile");
    private static final String[] SHELL = packages("program", "shell", "session", "doctor");
    private static final String[] BINDINGS = packages("kernel", "lv2", "jack", "render", "lash", "ladspa", "suil");

    private static String[] packages(String... names) {
        return Arrays.stream(names).map(name -> "dev.pedalhost." + name).toArray(String[]::new);
    }

    private static String[] union(String[]... groups) {
        return Arrays.stream(groups).flatMap(Arrays::stream).toArray(String[]::new);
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
    void dependenciesRunOneWay() {
        keepWithin(SHELL, SHELL);
        keepWithin(union(SHELL, SERVER), SERVER);
        keepWithin(union(SHELL, SERVER, PROTOCOL), PROTOCOL);
        slices().matching("dev.pedalhost.(*)").should().beFreeOfCycles().check(ALL);
    }

    @Test
    void librariesStayWhereTheyBelong() {
        keepWithin(BINDINGS, "com.sun.jna..");
        keepWithin(packages("jack"), "org.jaudiolibs..");
        keepWithin(packages("server", "web"), "io.netty..");
        keepWithin(packages("shell"), "org.jline..");
    }

    @Test
    void onlyTheBindingsLookInsideAHandle() {
        noClasses()
                .that()
                .resideOutsideOfPackages(BINDINGS)
                .should()
                .callMethod(Handle.class, "borrow")
                .check(ALL);
    }

    @Test
    void noJavaIsGivenToJackAsACallback() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("jack", "kernel"))
                .should()
                .beAssignableTo(Callback.class)
                .check(ALL);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(ALL.stream().map(JavaClass::getPackage).distinct())
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
    }
}
