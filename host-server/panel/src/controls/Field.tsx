import { type ReactElement, useState } from "react";
import type { ControlProps } from "./Knob";
import { formatValue } from "./scale";

interface Props {
  label: string;
  /** The text shown while the field has no focus, if that differs from the text that is edited. */
  shown?: string;
  value: string;
  list?: string;
  onCommit: (text: string) => void;
}

/**
 * A text field that commits on Enter or when it loses the focus. It keeps a draft, so that an update from the host
 * cannot overwrite what the user is typing.
 */
export function Field({ label, shown, value, list, onCommit }: Props): ReactElement {
  const [draft, setDraft] = useState<string | null>(null);
  const [focused, setFocused] = useState(false);
  const commit = (): void => {
    if (draft !== null) {
      onCommit(draft);
    }
    setDraft(null);
  };
  return (
    <input
      aria-label={label}
      list={list}
      value={draft ?? (focused ? value : (shown ?? value))}
      onChange={(event) => setDraft(event.target.value)}
      onFocus={({ target }) => {
        setFocused(true);
        queueMicrotask(() => target.select());
      }}
      onBlur={() => {
        setFocused(false);
        commit();
      }}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setDraft(null))}
    />
  );
}

export function NumberField({
  label,
  shown,
  value,
  onCommit,
}: {
  label: string;
  shown: string;
  value: number;
  onCommit: (value: number) => void;
}): ReactElement {
  const commit = (text: string): void => {
    const number = Number.parseFloat(text.replace(",", ".").replace("−", "-"));
    if (Number.isFinite(number)) {
      onCommit(number);
    }
  };
  return <Field label={label} shown={shown} value={String(Number(value.toPrecision(6)))} onCommit={commit} />;
}

/** A control's value as a number. A gain factor is typed in decibels, as it is shown. */
export function ValueField({ label, range, value, onChange }: ControlProps): ReactElement {
  const shown = formatValue(range, value);
  return range.unit === "G" ? (
    <NumberField
      label={label}
      shown={shown}
      value={20 * Math.log10(value)}
      onCommit={(decibels) => onChange(10 ** (decibels / 20))}
    />
  ) : (
    <NumberField label={label} shown={shown} value={value} onCommit={onChange} />
  );
}
