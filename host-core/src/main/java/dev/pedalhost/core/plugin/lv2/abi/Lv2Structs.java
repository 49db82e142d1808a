package dev.pedalhost.core.plugin.lv2.abi;

import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The field positions and sizes of the LV2 structures that Java reads or writes. NativeLayoutTest checks them. */
public final class Lv2Structs {
    // LV2_Atom, in bytes.
    public static final int ATOM_SIZE = 0;
    public static final int ATOM_TYPE = 4;
    public static final int ATOM_BYTES = 8;

    // LV2_Atom_Object, in bytes. Its properties follow it.
    public static final int OBJECT_BYTES = 16;

    // LV2_Atom_Property_Body, in bytes. The value is an atom, whose body follows.
    public static final int PROPERTY_KEY = 0;
    public static final int PROPERTY_VALUE = 8;
    public static final int PROPERTY_BYTES = 16;

    // LV2_Atom_Vector_Body, in bytes. Its elements follow it.
    public static final int VECTOR_BYTES = 8;

    // LV2_Options_Option, in bytes.
    public static final int OPTION_KEY = 8;
    public static final int OPTION_SIZE = 12;
    public static final int OPTION_TYPE = 16;
    public static final int OPTION_VALUE = 24;
    public static final int OPTION_BYTES = 32;

    // LV2UI_Peak_Data, in bytes.
    public static final int PEAK_PERIOD_START = 0;
    public static final int PEAK_PERIOD_SIZE = 4;
    public static final int PEAK_PEAK = 8;
    public static final int PEAK_BYTES = 12;

    // LV2_Descriptor, counted in pointers.
    public static final int DESCRIPTOR_ACTIVATE = 3;
    public static final int DESCRIPTOR_DEACTIVATE = 5;
    public static final int DESCRIPTOR_EXTENSION_DATA = 7;
    public static final int DESCRIPTOR_POINTERS = 8;

    // LilvInstance, counted in pointers.
    public static final int INSTANCE_LV2_DESCRIPTOR = 0;
    public static final int INSTANCE_LV2_HANDLE = 1;
    public static final int INSTANCE_POINTERS = 3;

    // LV2_State_Interface, counted in pointers.
    public static final int STATE_SAVE = 0;
    public static final int STATE_RESTORE = 1;
    public static final int STATE_POINTERS = 2;

    // LV2UI_Idle_Interface and LV2UI_Show_Interface, counted in pointers.
    public static final int IDLE_INTERFACE_IDLE = 0;
    public static final int SHOW_INTERFACE_SHOW = 0;
    public static final int SHOW_INTERFACE_HIDE = 1;

    private Lv2Structs() {}

    /** Fills in one entry of a zeroed array of LV2_Options_Option. The key and the type are URIDs. */
    public static void writeOption(Pointer options, int index, int key, int size, int type, @Nullable Pointer value) {
        long at = (long) index * OPTION_BYTES;
        options.setInt(at + OPTION_KEY, key);
        options.setInt(at + OPTION_SIZE, size);
        options.setInt(at + OPTION_TYPE, type);
        options.setPointer(at + OPTION_VALUE, value);
    }
}
