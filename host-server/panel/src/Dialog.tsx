import { type ReactElement, type ReactNode, useEffect, useRef } from "react";
import { Toasts } from "./Toasts";

/** Shows a modal dialogue, and focuses the field that is marked with `data-focus`. */
export function Dialog({
  title,
  small,
  onClose,
  children,
}: {
  title: string;
  small?: boolean;
  onClose: () => void;
  children: ReactNode;
}): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    dialog.current?.showModal();
    const field = dialog.current?.querySelector<HTMLInputElement>("[data-focus]");
    field?.focus();
    field?.select();
  }, []);
  return (
    <dialog ref={dialog} className={small ? "small" : ""} onClose={onClose} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <button type="button" aria-label="Close" onClick={() => dialog.current?.close()}>
          ×
        </button>
      </header>
      {children}
      <Toasts />
    </dialog>
  );
}
