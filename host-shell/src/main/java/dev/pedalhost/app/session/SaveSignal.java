package dev.pedalhost.app.session;

import java.lang.reflect.Proxy;

/** LADISH's level 1: SIGUSR1 means save. */
public final class SaveSignal {
    private SaveSignal() {}

    /** By reflection, because the compiler warns of sun.misc.Signal, which has no successor. */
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
