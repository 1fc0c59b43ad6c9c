/** Copy and download, which give the whole result however little of it is shown. */

import { byId, make } from "./dom.ts";

const copy = byId<HTMLButtonElement>("copy");
const download = byId<HTMLButtonElement>("download");
const feedback = byId("feedback");
let offered: string | undefined;
let downloadUrl: string | undefined;

/** Sets what the buttons give. Without a text, they are disabled. */
export function offer(json?: string): void {
  offered = json;
  copy.disabled = download.disabled = offered === undefined;
  feedback.textContent = "";
  if (downloadUrl !== undefined) URL.revokeObjectURL(downloadUrl);
  downloadUrl = undefined;
}

copy.addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(offered!);
    feedback.textContent = "Copied.";
  } catch {
    feedback.textContent = "The browser did not allow copying. Use Download.";
  }
});

download.addEventListener("click", () => {
  downloadUrl ??= URL.createObjectURL(new Blob([offered!], { type: "application/json" }));
  Object.assign(make("a", ""), { href: downloadUrl, download: "repaired.json" }).click();
});
