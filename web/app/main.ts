// Joins the controls, the player and the board.
import { InputError } from "../../src/common/errors.js";
import { addToFormula, type Brush } from "../controls/brush.js";
import { download, downloadProblem } from "../controls/downloads.js";
import { clearFault, showFault } from "../controls/faults.js";
import {
  buildForm,
  checkCoefficients,
  form,
  input,
  readForm,
  showFieldsThatApply,
  writeForm,
} from "../controls/form.js";
import { Player } from "../controls/player.js";
import { connectTransport, showTransport } from "../controls/transport.js";
import { byId, create, setText } from "../dom.js";
import { fromFragment, toFragment } from "../link.js";
import { type Preset, PRESETS } from "../presets.js";
import { type Plan, planFor } from "../setup.js";
import type { Frame, Reply } from "../solver/messages.js";
import { Board } from "../views/board.js";

/** Typing has to rest this long before it counts, and so has the address, which browsers let change only so often. */
const REST_MILLISECONDS = 350;

/** The last set-up that was valid. It goes on running while a field is at fault. */
let plan: Plan;
let typing: ReturnType<typeof setTimeout> | undefined;
let addressing: ReturnType<typeof setTimeout> | undefined;

const board = new Board(paintInto);
const player = new Player(report);

function report(reply?: Reply): void {
  showTransport(player);
  if (!reply) return;
  if ("fault" in reply) return showFault(reply.fault);
  if ("file" in reply) return download("result.npz", reply.file);
  board.show(reply.frame);
  setText("failure", reply.frame.failure ?? "");
  setText("warnings", [...new Set([...plan.warnings, ...reply.frame.warnings])].join("\n"));
}

function showAddress(): void {
  history.replaceState(null, "", toFragment(plan));
}

function changeAddressSoon(): void {
  clearTimeout(addressing);
  addressing = setTimeout(showAddress, REST_MILLISECONDS);
  setText("copied", "");
  setText("link-fault", "");
}

function start(next: Plan): void {
  plan = next;
  clearTimeout(typing);
  clearFault();
  setText("warnings", "");
  board.setView(plan.view);
  player.load(plan.problems);
}

function applyForm(): void {
  showFieldsThatApply();
  try {
    checkCoefficients();
    start(planFor(readForm()));
    changeAddressSoon();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    showFault(error);
  }
}

function open(next: Plan, preset?: Preset): void {
  writeForm(next);
  setText("story", preset?.story ?? "A set-up from a link.");
  for (const button of byId("presets").children) button.ariaPressed = String(button.textContent === preset?.name);
  start(next);
}

function openPreset(preset: Preset): void {
  open(planFor({ ...preset, compare: readForm().compare }), preset);
}

function openAddress(): void {
  clearTimeout(addressing);
  setText("link-fault", "");
  try {
    if (location.hash) return open(fromFragment(location.hash));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    setText("link-fault", `This link cannot be used: ${error.message}`);
  }
  openPreset(PRESETS[0]);
}

function paintInto(point: number[], { problem }: Frame): void {
  const brush = byId<HTMLSelectElement>("brush").value as Brush | "";
  if (!brush) return;
  const formula = input("initial.expression");
  const length = Math.min(...problem.grid.domain.map(([low, high]) => high - low));
  formula.value = addToFormula(formula.value, brush, point, length);
  applyForm();
}

async function copyLink(): Promise<void> {
  showAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    setText("copied", "Copied.");
  } catch {
    setText("copied", "Copy it from the address bar.");
  }
}

buildForm();
connectTransport(player, () => player.load(plan.problems));
for (const preset of PRESETS) {
  const onclick = (): void => {
    openPreset(preset);
    changeAddressSoon();
    player.play(true);
  };
  byId("presets").append(create("button", { onclick }, preset.name));
}

form.onsubmit = (event) => event.preventDefault();
form.oninput = ({ target }) => {
  clearTimeout(typing);
  if ((target as Element).matches("[type=number], textarea")) typing = setTimeout(applyForm, REST_MILLISECONDS);
  else if (target !== byId("brush")) applyForm();
};
byId("compare").onchange = applyForm;
byId("modulus").onchange = byId("phase").onchange = () => {
  board.setView((plan.view = readForm().view));
  changeAddressSoon();
};

byId("save-result").onclick = () => player.save();
byId("save-picture").onclick = () => board.picture().then((png) => png && download("picture.png", png));
byId("save-problem").onclick = () => downloadProblem(plan.problem);
byId("copy-link").onclick = copyLink;

onhashchange = openAddress;
openAddress();
player.play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
