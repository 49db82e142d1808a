package dev.pedalhost.protocol;

import java.util.List;

/** Commands for the user's own files: media, presets and archives. */
public final class FileCommands {
    private static final String WRITE = "save cab.txt";
    private static final String ARCHIVE = "archive_save rig.zip";
    private static final String KEEP = "preset_keep 0 Loud";

    public static final Command MEDIA_ADD = new Command(
                    "media_add",
                    "Copies a file into the media folder, and answers with its `name` and `path` there.",
                    Args.FILE)
            .details("A name that another file has gets a number. Programs and libraries are refused.")
            .echoed()
            .example(WRITE)
            .example("media_add cab.txt", "resp 0 {...");

    public static final Command MEDIA_RENAME = new Command(
                    "media_rename",
                    "Gives a file in the media folder another name, which may have folders.",
                    Args.MEDIA,
                    Args.NAME)
            .details(
                    "This and the next refuse a file that the playing board uses. Saved boards have copies of their own.")
            .echoed()
            .example("media_rename cab.txt cabs/small.txt");

    public static final Command MEDIA_REMOVE = new Command(
                    "media_remove", "Deletes a file in the media folder.", Args.MEDIA)
            .echoed()
            .example("media_remove cabs/small.txt");

    public static final Command PRESET_KEEP = new Command(
                    "preset_keep",
                    "Saves an instance's settings as a preset that `instance_info` lists from now on.",
                    Args.INSTANCE,
                    Args.LABEL)
            .echoed()
            .example(KEEP);

    public static final Command PRESET_FORGET = new Command(
                    "preset_forget", "Deletes a preset that `preset_keep` has saved.", Args.INSTANCE, Args.LABEL)
            .echoed()
            .example(KEEP)
            .example("preset_forget 0 Loud");

    public static final Command ARCHIVE_SAVE = new Command(
                    "archive_save",
                    "Writes a zip file of all boards, set lists, kept presets and media, or of one board.",
                    Args.FILE)
            .or(Args.FILE, Args.BOARD)
            .example(ARCHIVE);

    public static final Command ARCHIVE_LOAD = new Command(
                    "archive_load",
                    "Adds what an archive holds, and answers with the new `boards` and with `notes`.",
                    Args.FILE)
            .details(
                    "It takes those of `archive_save`, and a zip or tar file of mod-ui pedalboards. See [archives](panel.md#archives).")
            .echoed()
            .example("board_save ballad")
            .example("archive_save ballad.zip ballad")
            .example("archive_load ballad.zip", "resp 0 {\"boards\":[\"ballad\"],...");

    static final List<Command> ALL =
            List.of(MEDIA_ADD, MEDIA_RENAME, MEDIA_REMOVE, PRESET_KEEP, PRESET_FORGET, ARCHIVE_SAVE, ARCHIVE_LOAD);

    private FileCommands() {}
}
