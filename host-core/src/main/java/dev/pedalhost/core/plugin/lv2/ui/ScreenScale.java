package dev.pedalhost.core.plugin.lv2.ui;

import com.sun.jna.NativeLibrary;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the factor by which the desktop enlarges its windows. */
final class ScreenScale {
    private static final Pattern DPI = Pattern.compile("(?m)^Xft\\.dpi:\\s*(\\d{2,3}(\\.\\d+)?)\\s*$");
    private static final float USUAL_DPI = 96;

    private ScreenScale() {}

    static float ofDisplay() {
        return of(resources(), Objects.requireNonNullElse(System.getenv("GDK_SCALE"), ""));
    }

    /** Reads the factor from the X resources, where desktops publish it, or else from GTK's variable. */
    static float of(String resources, String gdkScale) {
        Matcher dpi = DPI.matcher(resources);
        float published = dpi.find() ? Float.parseFloat(dpi.group(1)) / USUAL_DPI : 1;
        return Math.max(published, gdkScale.matches("[1-8]") ? Integer.parseInt(gdkScale) : 1);
    }

    private static String resources() {
        try {
            NativeLibrary x11 = NativeLibrary.getInstance("libX11.so.6");
            Object[] display = {x11.getFunction("XOpenDisplay").invokePointer(new Object[] {null})};
            if (display[0] == null) {
                return "";
            }
            String resources = x11.getFunction("XResourceManagerString").invokeString(display, false);
            x11.getFunction("XCloseDisplay").invokeInt(display);
            return Objects.requireNonNullElse(resources, "");
        } catch (UnsatisfiedLinkError noX11) {
            return "";
        }
    }
}
