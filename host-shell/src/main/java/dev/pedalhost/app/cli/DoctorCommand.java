package dev.pedalhost.app.cli;

import dev.pedalhost.app.doctor.Finding;
import dev.pedalhost.app.doctor.MachineChecks;
import dev.pedalhost.app.doctor.PluginChecks;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

/** Implements {@code pedalhost doctor}, which checks the machine and the plugins. */
@CommandLine.Command(
        name = "pedalhost doctor",
        mixinStandardHelpOptions = true,
        description =
                "Checks JACK, this user's limits, the CPU governor and the plugins, and says how to mend each. The status is 1 if there is anything to mend.")
final class DoctorCommand {
    int run() {
        List<Finding> findings = new ArrayList<>(MachineChecks.all());
        findings.forEach(System.out::println);
        List<Finding> ofPlugins = PluginChecks.all();
        ofPlugins.forEach(System.out::println);
        findings.addAll(ofPlugins);
        return findings.stream().anyMatch(Finding::isProblem) ? 1 : 0;
    }
}
