package dev.pedalhost.core.audio.kernel;

/** A gain that moves between 0 and 1. A plan carries the aim that it had when the plan was made. Control thread. */
public final class Fader extends Handle {
    private boolean open;

    public Fader(boolean open, int fadeFrames) {
        super(KernelApi.ph_fader_new(open, fadeFrames));
        this.open = open;
    }

    public void setOpen(boolean open) {
        this.open = open;
    }

    boolean isOpen() {
        return open;
    }

    /** The largest sample that has passed since the last call. */
    public float takePeak() {
        return KernelApi.ph_fader_take_peak(borrow());
    }
}
