package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.Callback;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.pedalhost.core.platform.natives.Natives;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** GTK's dialogue for choosing a file. It does not block, so the window behind it keeps playing. */
final class GtkFileChooser {
    private static final int GTK_FILE_CHOOSER_ACTION_OPEN = 0;
    private static final int GTK_RESPONSE_ACCEPT = -3;
    private static final int GTK_RESPONSE_CANCEL = -6;

    interface Response extends Callback {
        void invoke(Pointer dialog, int response);
    }

    private final NativeLibrary gtk;
    private final Pointer parent;
    private final Response onResponse = (source, response) -> respond(source, response);
    private Consumer<String> onChosen = file -> {};
    private @Nullable Pointer dialog;

    GtkFileChooser(String library, Pointer parent) {
        gtk = NativeLibrary.getInstance(library);
        this.parent = parent;
    }

    private @Nullable Pointer call(String function, @Nullable Object... arguments) {
        return gtk.getFunction(function).invokePointer(arguments);
    }

    /** Shows the dialogue, in place of any earlier one. */
    void ask(Consumer<String> receiver) {
        dismiss();
        onChosen = receiver;
        dialog = call("gtk_file_chooser_dialog_new", "Choose a file", parent, GTK_FILE_CHOOSER_ACTION_OPEN, null);
        call("gtk_dialog_add_button", dialog, "_Cancel", GTK_RESPONSE_CANCEL);
        call("gtk_dialog_add_button", dialog, "_Open", GTK_RESPONSE_ACCEPT);
        call("gtk_dialog_set_default_response", dialog, GTK_RESPONSE_ACCEPT);
        call("g_signal_connect_data", dialog, "response", onResponse, null, null, 0);
        call("gtk_window_present", dialog);
    }

    private void respond(Pointer source, int response) {
        Pointer name = response == GTK_RESPONSE_ACCEPT ? call("gtk_file_chooser_get_filename", source) : null;
        if (name != null) {
            onChosen.accept(Natives.text(name));
            call("g_free", name);
        }
        dismiss();
    }

    void dismiss() {
        if (dialog != null) {
            call("gtk_widget_destroy", dialog);
            dialog = null;
        }
    }
}
