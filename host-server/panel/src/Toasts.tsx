import { type ReactElement, useEffect } from "react";
import { dismiss, type Notice, useHost } from "./host/store";

const TOAST_MILLIS = 10_000;
const MAX_TOASTS = 3;

function Toast({ notice }: { notice: Notice }): ReactElement {
  useEffect(() => {
    const timer = setTimeout(() => dismiss(notice.id), TOAST_MILLIS);
    return () => clearTimeout(timer);
  }, [notice.id]);
  return (
    <button type="button" onClick={() => dismiss(notice.id)}>
      {notice.text.replace(/^[a-z]+ /, (word) => word.charAt(0).toUpperCase() + word.slice(1))}
    </button>
  );
}

export function Toasts(): ReactElement {
  const fresh = useHost((state) => state.notices).filter((notice) => !notice.dismissed);
  const transfer = useHost((state) => state.transfer);
  return (
    <div className="toasts" role="alert">
      {transfer && (
        <label className="transfer">
          {transfer.name} <progress value={transfer.share} />
        </label>
      )}
      {fresh.slice(0, MAX_TOASTS).map((notice) => (
        <Toast key={notice.id} notice={notice} />
      ))}
    </div>
  );
}
