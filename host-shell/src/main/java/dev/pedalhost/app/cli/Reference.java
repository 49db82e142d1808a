package dev.pedalhost.app.cli;

import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the man page or the shell completion from the declarations of the flags. The build runs it. */
public final class Reference {
    private static final String MAN_END = """
            .SH ENVIRONMENT
            LV2_PATH, CLAP_PATH, LADSPA_PATH and DSSI_PATH say where plugins are, JACK_DEFAULT_SERVER names the JACK server, DISPLAY is for
            plugins' windows, and PEDALHOST_JAVA_OPTIONS holds flags for the JVM.
            .SH SEE ALSO
            The manual in /usr/share/doc/pedalhost, the command \\fBhelp\\fR in the shell, and \\fBjackd\\fR(1).
            """;

    private Reference() {}

    /** Prints the man page if the argument is {@code man}, or the bash completion if it is {@code completion}. */
    public static void main(String[] arguments) {
        CommandLine all = new CommandLine(new HostFlags());
        all.addSubcommand("shell", new AttachCommand());
        all.addSubcommand("render", new RenderCommand());
        all.addSubcommand("import", new ImportCommand());
        all.addSubcommand("doctor", new DoctorCommand());
        CommandSpec ghostess = CommandSpec.create();
        ghostess.usageMessage().description(GhostessCommand.USAGE);
        all.addSubcommand("ghostess", ghostess);
        System.out.print(arguments[0].equals("man") ? manPage(all) : AutoComplete.bash("pedalhost", all));
    }

    private static String manPage(CommandLine all) {
        StringBuilder page = new StringBuilder(".TH PEDALHOST 1 \"\" \"pedalhost " + Main.VERSION + "\"\n");
        page.append(".SH NAME\npedalhost \\- headless effect host for JACK\n.SH SYNOPSIS\n.nf\n");
        Stream.of(all.getCommandSpec().usageMessage().customSynopsis())
                .forEach(line -> page.append(lineOf(line.strip())));
        describe(page.append(".fi\n.SH DESCRIPTION\n"), all.getCommandSpec());
        page.append(".SH COMMANDS\n");
        all.getSubcommands()
                .forEach((name, command) ->
                        describe(page.append(".SS ").append(name).append('\n'), command.getCommandSpec()));
        return page.append(MAN_END).toString();
    }

    private static void describe(StringBuilder page, CommandSpec command) {
        page.append(
                lineOf(String.join(" ", command.usageMessage().description()).replaceAll("\\s+", " ")));
        for (CommandLine.Model.ArgSpec argument : command.args()) {
            String names = argument instanceof OptionSpec flag ? String.join(", ", flag.names()) + " " : "";
            page.append(".TP\n.B ").append(lineOf(names + (argument.arity().max() > 0 ? argument.paramLabel() : "")));
            page.append(lineOf(String.join(" ", argument.description())));
        }
    }

    private static String lineOf(String text) {
        return "\\&" + text.strip().replace("\\", "\\e").replace("-", "\\-") + "\n";
    }
}
