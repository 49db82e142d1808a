package dev.pedalhost.app.session;

import java.lang.reflect.Proxy;

/** Supports LADISH's level 1 sessions, in which SIGUSR1 asks the program to save. */
public final class SaveSignal {
    private SaveSignal() {}

    /**
     * Runs {@code save} on each SIGUSR1. It uses reflection because the compiler warns about sun.misc.Signal, which has
     * no replacement.
     */
    public static void listen(Runnable save) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object listener = Proxy.newProxyInstance(
                    SaveSignal.class.getClassLoader(), new Class<?>[] {handler}, (proxy, method, arguments) -> {
                        save.run();
                        return null;
                    });
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance("USR1"), listener);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java cannot catch signals", e);
        }
    }
}
