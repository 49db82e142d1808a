package dev.pedalhost.protocol;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Generates the command reference, and the help for one command, from the commands' declarations. */
public final class Manual {
    /** The commands that set up the board from which each command's examples start. */
    public static final List<String> EXAMPLE_BOARD = List.of(
            "add http://lv2plug.in/plugins/eg-amp 0",
            "add http://lv2plug.in/plugins/eg-params 1",
            "add http://gareus.org/oss/lv2/controlfilter#linearscale 2");

    private Manual() {}

    /** Prints the reference. */
    public static void main(String[] args) {
        System.out.print(reference());
    }

    public static String help(Command command) {
        StringJoiner text = new StringJoiner("\n");
        command.usage().forEach(text::add);
        text.add("  "
                + (command.summary() + " " + command.details())
                        .strip()
                        .replace("`", "")
                        .replaceAll("\\[.*?]\\((.*?)\\)", "docs/$1"));
        command.examples().forEach(example -> text.add("  Example: " + example.command()));
        return text.toString();
    }

    public static String reference() {
        StringBuilder page = new StringBuilder("""
                # Command reference

                <!-- Generated from the declarations in protocol-spec by scripts/format. -->

                [The protocol](protocol.md) explains framing, quoting and feedback. A command answers `resp 0` unless it says
                otherwise, and `resp -3` if it names an instance that is not there. The examples start from this board, and use
                the packages `lv2-examples`, `x42-plugins`, `ladspa-sdk` and `hexter`:

                """);
        EXAMPLE_BOARD.forEach(line -> page.append("    ").append(line).append('\n'));
        for (Language.Chapter chapter : Language.CHAPTERS) {
            page.append("\n## ").append(chapter.title()).append('\n');
            chapter.commands().forEach(command -> describe(command, page));
        }
        page.append("\n## Statuses\n\n| Status | Meaning |\n|---|---|\n");
        for (Status status : Status.values()) {
            row(page, String.valueOf(status.code()), status.meaning());
        }
        page.append("\n## Feedback\n\n| Message | Cause | Sent to | Kept while waiting |\n|---|---|---|---|\n");
        for (Feedback message : Feedback.values()) {
            row(
                    page,
                    "`" + message.usage() + "`",
                    message.cause(),
                    message.isForEveryone() ? "all" : "subscribers",
                    message.keepsOnlyLatest() ? "latest" : "all");
        }
        page.append(Language.CHAPTERS.stream()
                .flatMap(chapter -> chapter.commands().stream())
                .filter(Command::isEchoed)
                .map(command -> "`" + command.name() + "`")
                .collect(Collectors.joining(
                        ", ", "\nSubscribers also hear these commands when another client sends them: ", ".\n")));
        return page.toString();
    }

    private static void describe(Command command, StringBuilder page) {
        page.append("\n### ").append(command.name()).append("\n\n");
        page.append(command.usage().stream().map(usage -> "`" + usage + "`").collect(Collectors.joining(" or ")));
        page.append("\n\n").append((command.summary() + " " + command.details()).strip());
        page.append("\n\n");
        for (Command.Example example : command.examples()) {
            page.append("    > ").append(example.command()).append('\n');
            page.append("    ")
                    .append(example.reply().isEmpty() ? "(empty)" : example.reply())
                    .append('\n');
        }
    }

    private static void row(StringBuilder page, String... cells) {
        for (String cell : cells) {
            page.append("| ").append(cell.replace("|", "\\|")).append(' ');
        }
        page.append("|\n");
    }
}
