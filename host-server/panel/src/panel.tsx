import "@xyflow/react/dist/style.css";
import "./page.css";
import "./board/board.css";
import "./controls/controls.css";
import "./rig/rig.css";
import { type FormEvent, type ReactElement, useState, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { Board } from "./board/Board";
import { Catalogue } from "./board/Catalogue";
import { hueStyleOf, titleOf } from "./board/names";
import { Inspector } from "./controls/Inspector";
import { startSession, unlock } from "./host/session";
import { useHost } from "./host/store";
import { choose, syncHandler } from "./host/sync";
import type { Status } from "./host/types";
import { Health } from "./rig/Health";
import { boardName, Library } from "./rig/Library";
import { headlineOf } from "./rig/Problems";
import { RigBar } from "./rig/RigBar";
import { Stage } from "./rig/Stage";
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

/** Lists the pedals as buttons, because on a small screen the drawn board is too small to tap accurately. */
function PedalStrip({ status }: { status: Status }): ReactElement {
  const chosen = useHost((state) => state.chosen);
  return (
    <nav className="strip" aria-label="Pedals">
      {status.instances.map((each) => (
        <button
          type="button"
          key={each.instance}
          style={hueStyleOf(each)}
          aria-pressed={each.instance === chosen}
          onClick={() => choose(each.instance)}
        >
          {titleOf(each)}
        </button>
      ))}
    </nav>
  );
}

function onHashChange(changed: () => void): () => void {
  addEventListener("hashchange", changed);
  return () => removeEventListener("hashchange", changed);
}

function Rig({ status, offline }: { status: Status; offline: boolean }): ReactElement {
  const view = useSyncExternalStore(onHashChange, () => (location.hash === "#stage" ? "stage" : "board"));
  const [sheet, setSheet] = useState<"library" | "health" | null>(null);
  const details = useHost((state) => state.details);
  const adding = useHost((state) => state.adding);
  const show = (name: string): void => location.replace(`#${name}`);
  return (
    <div className="page" inert={offline}>
      <header className="masthead">
        <img src="icon.svg" alt="pedalhost" />
        <button type="button" className="current" aria-label="Boards and snapshots" onClick={() => setSheet("library")}>
          <b>{boardName(status) || "New board"}</b> {status.snapshot} <span>▾</span>
        </button>
        <nav aria-label="Views">
          <button type="button" aria-pressed={view === "board"} onClick={() => show("board")}>
            Board
          </button>
          <button type="button" aria-pressed={view === "stage"} onClick={() => show("stage")}>
            Stage
          </button>
        </nav>
      </header>
      {status.problems.length > 0 && (
        <button type="button" className="lacks" onClick={() => setSheet("health")}>
          {headlineOf(status.problems)}
        </button>
      )}
      {view === "stage" ? (
        <main>
          <Stage status={status} />
        </main>
      ) : (
        <main>
          <Board />
          <PedalStrip status={status} />
          {details && <Inspector key={`${details.instance} ${details.uri}`} details={details} />}
        </main>
      )}
      <RigBar status={status} onOpen={() => setSheet("health")} />
      {adding && !offline && <Catalogue into={adding.into} />}
      {sheet === "library" && !offline && <Library status={status} onClose={() => setSheet(null)} />}
      {sheet === "health" && !offline && <Health status={status} onClose={() => setSheet(null)} />}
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
