import { byId, create, setText } from "../dom.js";
import type { Fault } from "../solver/messages.js";
import { form } from "./form.js";

export function clearFault(): void {
  byId("fault")?.remove();
  for (const box of form.querySelectorAll("[aria-invalid]")) {
    box.removeAttribute("aria-invalid");
    box.removeAttribute("aria-describedby");
  }
  setText("failure", "");
}

/** Shows a fault below the field that its key names, or below the board if it names none. */
export function showFault({ message, key }: Fault): void {
  clearFault();
  const boxes = [...form.querySelectorAll<HTMLInputElement>("[name]")].filter(
    ({ name }) => key && (name === key || name.startsWith(`${key}[`) || name.startsWith(`${key}.`)),
  );
  if (boxes.length === 0) return setText("failure", message);
  for (const box of boxes) {
    box.setAttribute("aria-invalid", "true");
    box.setAttribute("aria-describedby", "fault");
  }
  const [sentence, ...quote] = message.split("\n");
  const pointer = create("pre", {}, quote.join("\n"));
  const note = create("div", { id: "fault", className: "error", role: "alert" }, sentence, pointer);
  boxes.at(-1)!.parentElement!.append(note);
  // The mark under a formula ends the last line.
  pointer.scrollLeft =
    (pointer.scrollWidth * (quote.at(-1)?.length ?? 0)) / (quote[0]?.length || 1) - pointer.clientWidth / 2;
  note.scrollIntoView({ block: "nearest" });
}
