import type { ReactElement } from "react";

interface Props {
  children: string;
  multiple?: boolean;
  onFile: (file: File) => Promise<unknown>;
}

/** A button that opens the device's file picker. It filters nothing, because phones grey out extensions that they do not know. */
export function FileButton({ children, multiple, onFile }: Props): ReactElement {
  return (
    <label className="file-button">
      {children}
      <input
        type="file"
        multiple={multiple}
        aria-label={children}
        onChange={async ({ target }) => {
          const files = [...(target.files ?? [])];
          target.value = "";
          for (const file of files) {
            await onFile(file);
          }
        }}
      />
    </label>
  );
}
