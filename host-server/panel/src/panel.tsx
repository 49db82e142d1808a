import "@xyflow/react/dist/style.css";
import "./page.css";
import "./board/board.css";
import "./chain/chain.css";
import "./controls/controls.css";
import "./library/library.css";
import "./rig/rig.css";
import { type FormEvent, type ReactElement, useState, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { Board } from "./board/Board";
import { Catalogue } from "./board/Catalogue";
import { Confirm } from "./Confirm";
import { Chain } from "./chain/Chain";
import { Inspector } from "./controls/Inspector";
import { MappingEditor } from "./controls/MappingEditor";
import { startSession, unlock } from "./host/session";
import { keyOf, useHost } from "./host/store";
import { syncHandler } from "./host/sync";
import { RIG, type Status } from "./host/types";
import { Library } from "./library/Library";
import { Health } from "./rig/Health";
import { Masthead, VIEWS, type View } from "./rig/Masthead";
import { headlineOf } from "./rig/Problems";
import { RigBar } from "./rig/RigBar";
import { Stage } from "./rig/Stage";
import { Tuner } from "./rig/Tuner";
import { Toasts } from "./Toasts";

function Lock(): ReactElement {
  const [tried, setTried] = useState(false);
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    unlock(String(new FormData(event.currentTarget).get("token")).trim());
    setTried(true);
  };
  return (
    <form className="lock" onSubmit={submit}>
      <h1>pedalhost</h1>
      <p>{tried ? "That is not the host's token." : "This host asks for its token."}</p>
      <input name="token" type="password" aria-label="Token" autoComplete="current-password" required />
      <button type="submit" className="primary">
        Connect
      </button>
    </form>
  );
}

const viewInAddress = (): View => VIEWS.find((name) => location.hash === `#${name.toLowerCase()}`) ?? "Chain";

function onHashChange(changed: () => void): () => void {
  addEventListener("hashchange", changed);
  return () => removeEventListener("hashchange", changed);
}

function Rig({ status, offline }: { status: Status; offline: boolean }): ReactElement {
  const view = useSyncExternalStore(onHashChange, viewInAddress);
  const [sheet, setSheet] = useState<"library" | "health" | null>(null);
  const details = useHost((state) => state.details);
  const adding = useHost((state) => state.adding);
  const mapped = useHost((state) => state.mapped);
  const tuning = useHost((state) => (state.values[keyOf(RIG, ":tuner")] ?? 0) > 0.5);
  return (
    <div className="page" inert={offline}>
      <Masthead status={status} view={view} onOpen={() => setSheet("library")} />
      {status.problems.length > 0 && (
        <button type="button" className="lacks" onClick={() => setSheet("health")}>
          {headlineOf(status.problems)}
        </button>
      )}
      {view === "Stage" ? (
        <main>
          <Stage status={status} />
        </main>
      ) : (
        <main>
          {view === "Cables" ? <Board /> : <Chain status={status} />}
          {details && <Inspector key={`${details.instance} ${details.uri}`} details={details} />}
        </main>
      )}
      <RigBar status={status} onOpen={() => setSheet("health")} />
      {adding && !offline && <Catalogue adding={adding} />}
      {sheet === "library" && !offline && <Library status={status} onClose={() => setSheet(null)} />}
      {sheet === "health" && !offline && <Health status={status} onClose={() => setSheet(null)} />}
      {mapped && !offline && <MappingEditor control={mapped} />}
      {tuning && !offline && <Tuner status={status} />}
      {!offline && <Confirm />}
    </div>
  );
}

function Panel(): ReactElement {
  const session = useHost((state) => state.session);
  const status = useHost((state) => state.status);
  if (session === "locked") {
    return <Lock />;
  }
  return (
    <>
      {session === "down" && (
        <p className="banner" role="alert">
          Cut off from the host. Trying again…
        </p>
      )}
      {session === "up" && status && !status.jack_running && (
        <p className="banner" role="alert">
          JACK has stopped. The board comes back with it.
        </p>
      )}
      {session === "up" && status?.jack_running && status.card_problem && (
        <p className="banner" role="alert">
          No sound: {status.card_problem}.
        </p>
      )}
      {status && <Rig status={status} offline={session !== "up"} />}
      <Toasts />
    </>
  );
}

startSession(syncHandler);
createRoot(document.getElementById("panel") ?? document.body).render(<Panel />);
