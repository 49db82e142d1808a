package dev.pedalhost.server.command;

import dev.pedalhost.core.Host;
import dev.pedalhost.core.board.edit.Chain;
import dev.pedalhost.core.rack.Instance;
import dev.pedalhost.protocol.Args;
import dev.pedalhost.protocol.Call;
import dev.pedalhost.protocol.ChainCommands;
import dev.pedalhost.server.json.HostJson;
import java.util.stream.Stream;

/** Binds the commands for the chain, and for undo. */
final class ChainBindings {
    private ChainBindings() {}

    static void bind(Bindings on, Host host) {
        Chain chain = host.chain();
        on.onControlThread(
                ChainCommands.CHAIN_INSERT,
                (call, session) -> replyWith(chain.insert(call.get(Args.PLUGIN), nextOf(call))));
        on.onControlThread(ChainCommands.CHAIN_MOVE, call -> chain.move(call.get(Args.INSTANCE), nextOf(call)));
        on.onControlThread(
                ChainCommands.CHAIN_REPLACE,
                (call, session) -> replyWith(chain.replace(call.get(Args.INSTANCE), call.get(Args.PLUGIN))));
        on.onControlThread(ChainCommands.CHAIN_REMOVE, call -> chain.remove(call.get(Args.INSTANCE)));
        on.onControlThread(
                ChainCommands.CHAIN_PARALLEL,
                (call, session) -> replyWith(chain.addParallel(call.get(Args.PLUGIN), call.get(Args.INSTANCE))));
        on.onControlThread(
                ChainCommands.CHAIN_BLEND, call -> chain.blend(call.get(Args.INSTANCE), call.get(Args.VALUE)));
        on.onControlThread(
                ChainCommands.CHAIN_INPUT,
                call -> chain.setInput(Stream.of(Args.PORT, Args.OTHER_PORT)
                        .filter(call::has)
                        .map(call::get)
                        .toList()));
        on.onControlThread(
                ChainCommands.CHAIN_LIST, (call, session) -> Bindings.DONE + " " + new HostJson(host).chain());
        on.immediate(
                ChainCommands.INSTANCE_RENAME,
                call -> host.rack().get(call.get(Args.INSTANCE)).rename(call.get(Args.NAME)));
        on.onControlThread(ChainCommands.UNDO, call -> host.history().undo());
        on.onControlThread(ChainCommands.REDO, call -> host.history().redo());
    }

    private static int nextOf(Call call) {
        return call.getOr(Args.NEXT, Chain.END);
    }

    private static String replyWith(Instance added) {
        return "resp " + added.number();
    }
}
