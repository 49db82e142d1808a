package dev.pedalhost.app;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import org.jaudiolibs.jnajack.JackClient;
import org.jaudiolibs.jnajack.JackException;
import org.jaudiolibs.jnajack.JackProcessCallback;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jaudiolibs.jnajack.lowlevel.JackLibraryDirect;

/** Each nested class gives libjack or the kernel a Java callback in another way. None of them is ever run. */
final class CallbackOffenders {
    private CallbackOffenders() {}

    static final class LowLevelLambda {
        void install(JackLibraryDirect jack, JackLibrary._jack_client client) {
            jack.jack_set_process_callback(client, frames -> 0, null);
        }
    }

    static final class LowLevelMethodReference {
        void install(JackLibrary jack, JackLibrary._jack_client client) {
            jack.jack_set_process_callback(client, Integer::signum, null);
        }
    }

    static final class LowLevelAnonymousClass {
        void install(JackLibrary jack, JackLibrary._jack_client client) {
            jack.jack_set_xrun_callback(
                    client,
                    new JackLibrary.JackXRunCallback() {
                        @Override
                        public int invoke(Pointer argument) {
                            return 0;
                        }
                    },
                    null);
        }
    }

    static final class HighLevelLambda {
        void install(JackClient client) throws JackException {
            client.setProcessCallback((self, frames) -> true);
        }
    }

    static final class HighLevelMethodReference {
        void install(JackClient client) throws JackException {
            client.onShutdown(JackClient::close);
        }
    }

    static final class HighLevelClass implements JackProcessCallback {
        void install(JackClient client) throws JackException {
            client.setProcessCallback(this);
        }

        @Override
        public boolean process(JackClient client, int frames) {
            return true;
        }
    }

    static final class OwnBinding {
        interface Process extends Callback {
            int invoke(int frames, Pointer argument);
        }

        native int jack_set_process_callback(Pointer client, Process callback, Pointer argument);

        void install(Pointer client) {
            jack_set_process_callback(client, (frames, argument) -> 0, null);
        }
    }

    interface OwnLibraryInterface extends Library {
        void jack_on_shutdown(Pointer client, Callback callback, Pointer argument);
    }

    static final class FunctionPointerToJack {
        native int jack_set_process_callback(Pointer client, Pointer callback, Pointer argument);

        void install(Pointer client) {
            OwnBinding.Process process = (frames, argument) -> 0;
            jack_set_process_callback(client, CallbackReference.getFunctionPointer(process), null);
        }
    }

    static final class FunctionLookedUpByName {
        void install(NativeLibrary jack, Pointer client) {
            OwnBinding.Process process = (frames, argument) -> 0;
            jack.getFunction("jack_set_process_callback").invokeInt(new Object[] {client, process, null});
        }
    }

    static final class FunctionPointerToTheKernel {
        native void ph_lv2_set_path_functions(Pointer make, Pointer toAbstract, Pointer toAbsolute);

        void install(Callback callback) {
            ph_lv2_set_path_functions(CallbackReference.getFunctionPointer(callback), null, null);
        }
    }

    static final class KernelFunctionLookedUpByName {
        void install(NativeLibrary kernel, Callback callback) {
            kernel.getFunction("ph_worker_attach").invokeVoid(new Object[] {null, callback, null});
        }
    }
}
