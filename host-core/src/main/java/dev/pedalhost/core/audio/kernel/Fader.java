package dev.pedalhost.core.audio.kernel;

/**
 * A gain that fades between 0 and 1. A change of its target takes effect with the next plan that is built. Only the
 * control thread may use it.
 */
public final class Fader extends Handle {
    private boolean open;

    public Fader(boolean open, int fadeFrames) {
        super(KernelApi.ph_fader_new(open, fadeFrames));
        this.open = open;
    }

    public void setOpen(boolean open) {
        this.open = open;
    }

    public boolean isOpen() {
        return open;
    }

    /** Returns the peak of the fader's output since the last call. */
    public float takePeak() {
        return KernelApi.ph_fader_take_peak(borrow());
    }

    /** Returns whether the cycles have brought the gain all the way to its target. */
    public boolean hasArrived() {
        return KernelApi.ph_fader_gain(borrow()) == (open ? 1 : 0);
    }
}
