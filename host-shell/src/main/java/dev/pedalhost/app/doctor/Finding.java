package dev.pedalhost.app.doctor;

/** The result of one check. {@code remedy} is empty if all is well. */
public record Finding(String subject, String fact, String remedy) {
    static Finding fine(String subject, String fact) {
        return new Finding(subject, fact, "");
    }

    public boolean isProblem() {
        return !remedy.isEmpty();
    }

    @Override
    public String toString() {
        return (isProblem() ? "MEND " : "ok   ") + subject + ": " + fact + (isProblem() ? "\n     " + remedy : "");
    }
}
