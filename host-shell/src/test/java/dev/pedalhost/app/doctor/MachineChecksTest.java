package dev.pedalhost.app.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MachineChecksTest {
    private static String limits(String locked, String priority) {
        return "Max locked memory         " + locked
                + "  unlimited  bytes\nMax nice priority  0  0\nMax realtime priority     " + priority + "  99\n";
    }

    @Test
    void lowLimitsComeWithTheirRemedy() {
        assertThat(MachineChecks.priority(limits("8388608", "0")).toString()).contains("MEND", "up to 0", "rtprio 95");
        assertThat(MachineChecks.lockedMemory(limits("8388608", "0")).toString())
                .contains("MEND", "up to 8 MiB", "memlock unlimited");
        assertThat(MachineChecks.priority(limits("unlimited", "95")).isProblem())
                .isFalse();
        assertThat(MachineChecks.lockedMemory(limits("unlimited", "95")).isProblem())
                .isFalse();
    }

    @Test
    void oneCoreThatScalesIsEnough(@TempDir Path policies) throws IOException {
        assertThat(MachineChecks.governor(policies).isProblem()).isFalse();
        Files.writeString(
                Files.createDirectory(policies.resolve("policy0")).resolve("scaling_governor"), "performance\n");
        assertThat(MachineChecks.governor(policies).toString()).isEqualTo("ok   CPU governor: performance");
        Files.writeString(Files.createDirectory(policies.resolve("policy1")).resolve("scaling_governor"), "ondemand\n");
        assertThat(MachineChecks.governor(policies).toString()).contains("MEND", "ondemand", "echo performance");
    }
}
