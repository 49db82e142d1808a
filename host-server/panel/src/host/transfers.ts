// Uploads and downloads, which go over HTTP and not through the sockets.
import { storedToken } from "./session";
import { notify, useHost } from "./store";
import { refresh } from "./sync";

const authorization = (): string => `Bearer ${encodeURIComponent(storedToken())}`;

/** Uploads a file, and returns the host's answer. A failure is shown as a notice, and gives null. */
export function upload<Answer>(kind: "media" | "archive", file: File): Promise<Answer | null> {
  const limit = useHost.getState().status?.max_file_bytes ?? 0;
  if (file.size > limit) {
    notify(`${file.name} is larger than ${limit / 2 ** 20} MiB.`);
    return Promise.resolve(null);
  }
  const show = (share: number): void => useHost.setState({ transfer: { name: file.name, share } });
  show(0);
  // Only XMLHttpRequest reports an upload's progress.
  const request = new XMLHttpRequest();
  request.open("PUT", `${kind}/${encodeURIComponent(file.name)}`);
  request.setRequestHeader("Authorization", authorization());
  request.upload.onprogress = ({ loaded, total }) => show(loaded / Math.max(1, total));
  return new Promise((resolve) => {
    request.onloadend = () => {
      useHost.setState({ transfer: null });
      if (request.status !== 200) {
        notify(request.responseText || `The upload of ${file.name} broke off.`);
      }
      refresh();
      resolve(request.status === 200 ? JSON.parse(request.responseText) : null);
    };
    request.send(file);
  });
}

/** Downloads a board as an archive, or without a name the whole rig. */
export async function download(board?: string): Promise<void> {
  const name = `${board ?? "rig"}.zip`;
  useHost.setState({ transfer: { name } });
  try {
    const address = board === undefined ? "archive" : `archive/${encodeURIComponent(board)}`;
    const response = await fetch(address, { headers: { Authorization: authorization() } });
    if (!response.ok) {
      notify(await response.text());
      return;
    }
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch {
    notify(`The download of ${name} broke off.`);
  } finally {
    useHost.setState({ transfer: null });
  }
}
