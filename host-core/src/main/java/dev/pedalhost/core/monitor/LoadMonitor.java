package dev.pedalhost.core.monitor;

import dev.pedalhost.core.audio.Driver;
import dev.pedalhost.core.audio.HostContext;
import dev.pedalhost.core.audio.kernel.KernelMessageReader;
import dev.pedalhost.core.model.event.HostEvent;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.core.rack.Rack;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Counts xruns, finds the plugin that probably caused each, and reports JACK's DSP load on request. It is thread-safe.
 */
public final class LoadMonitor {
    private static final long REPORT_MILLIS = 500;

    /**
     * How long to wait after an xrun before looking for the slowest plugin. JACK reports an xrun while the late plugin
     * may still be running, so its run time is not known at once.
     */
    private static final long XRUN_REPORT_DELAY_MILLIS = 60;

    private static final long WARNING_NANOS = 5_000_000_000L;

    private final HostContext context;
    private final Driver driver;
    private final Rack rack;
    private final AtomicLong xruns = new AtomicLong();
    private final AtomicBoolean xrunReportDue = new AtomicBoolean();
    private volatile HostEvent.@Nullable Xrun lastXrun;
    private long lastWarning = System.nanoTime() - WARNING_NANOS;
    private @Nullable Future<?> reports;

    public LoadMonitor(HostContext context, Driver driver, Rack rack) {
        this.context = context;
        this.driver = driver;
        this.rack = rack;
        context.kernel().messages().listen(new KernelMessageReader.Listener() {
            @Override
            public void xrun() {
                xruns.incrementAndGet();
                if (xrunReportDue.compareAndSet(false, true)) {
                    context.timers().after(XRUN_REPORT_DELAY_MILLIS, LoadMonitor.this::reportXrun);
                }
            }
        });
    }

    public HostEvent.Load load() {
        return new HostEvent.Load(driver.load(), driver.peakLoad(), xruns.get());
    }

    public HostEvent.@Nullable Xrun lastXrun() {
        return lastXrun;
    }

    public synchronized void setReporting(boolean on) {
        if (reports != null) {
            reports.cancel(false);
        }
        reports = on
                ? context.timers().every(REPORT_MILLIS, () -> context.events().report(load()))
                : null;
    }

    private void reportXrun() {
        xrunReportDue.set(false);
        long periodNanos = 1_000_000_000L * driver.period() / driver.sampleRate();
        int runs = (int) (TimeUnit.MILLISECONDS.toNanos(2 * XRUN_REPORT_DELAY_MILLIS) / periodNanos) + 2;
        Instance slowest = null;
        int longest = 0;
        for (Instance instance : rack.instances()) {
            int nanos = instance.longestRecentRun(runs);
            if (nanos > longest) {
                slowest = instance;
                longest = nanos;
            }
        }
        HostEvent.Xrun xrun = new HostEvent.Xrun(xruns.get(), slowest == null ? -1 : slowest.number(), longest);
        lastXrun = xrun;
        context.events().report(xrun);
        // Warn only of a plugin that took over a quarter of the period. With less, the cause lies elsewhere, and naming
        // the plugin in the log would mislead.
        if (slowest != null && longest > periodNanos / 4 && System.nanoTime() - lastWarning >= WARNING_NANOS) {
            lastWarning = System.nanoTime();
            context.events()
                    .warn("xrun: instance " + slowest.number() + " ("
                            + slowest.info().summary().name() + ") took " + longest / 1000 + " us of a "
                            + periodNanos / 1000 + " us period");
        }
    }
}
