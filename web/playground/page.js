// Joins the controls to the editor and to Python. Every word of mechanics comes from the package.

import { drafts, forget, keep } from "./drafts.js";
import { Editor } from "./editor.js";
import { fragmentOf, requestIn } from "./links.js";
import { Python, Stopped } from "./python.js";

const $ = (id) => document.getElementById(id);
const { examples, methods, first } = JSON.parse($("contents").textContent);
const FONT = `<style>@font-face { font-family: "STIX Two Math"; src: url("math.woff2"); }</style>`;

const editor = new Editor($("editor"), edited, solve);
const python = new Python(showProgress);
let draft = null; // once the model in the editor is the user's own
let shown = null; // the solution on the page, while it is that of the request
let note = "";
let pause;

function request() {
  return {
    model: editor.text,
    question: $("question").value,
    method: $("method").value,
    combination: $("combination").value,
    unit: $("unit").value,
    numbers: $("numbers").checked,
    second_order: $("second_order").checked,
  };
}

function say(id, text) {
  $(id).textContent = text ?? "";
  $(id).hidden = !text;
}

function tell(text) {
  note = text;
  showProgress();
}

function showProgress() {
  const { loading, isBusy } = python;
  $("progress").hidden = !loading && !isBusy;
  if (loading) $("progress").value = loading.done;
  else $("progress").removeAttribute("value");
  const doing = loading ? `${loading.doing}…` : isBusy ? "Working…" : "";
  $("status").textContent = isBusy && !loading ? doing : `${note} ${doing}`.trim();
  if (document.activeElement === $("stop") && (loading || !isBusy)) $("solve").focus();
  $("stop").disabled = Boolean(loading) || !isBusy;
  document.body.dataset.state = loading ? "loading" : isBusy ? "busy" : "idle";
}

// One request of a kind is with Python at a time, and only the newest waits behind it.
function newestOnly(name, show) {
  let isRunning = false;
  let next = null;
  return async (asked) => {
    next = asked;
    if (isRunning) return;
    isRunning = true;
    try {
      while (next) {
        const sent = next;
        next = null;
        const answer = await python.ask(name, sent);
        if (!next && sent.model === editor.text) show(answer, sent);
      }
    } catch (error) {
      if (!(error instanceof Stopped)) say("refusal", error.message);
    } finally {
      isRunning = false;
    }
  };
}

const askOutline = newestOnly("outline", showOutline);
const askSolution = newestOnly("solution", (answer, sent) => {
  if (JSON.stringify(sent) === JSON.stringify({ ...request(), question: sent.question })) {
    showSolution(answer);
  }
});

function showFault(fault) {
  editor.showFault(fault?.span ? fault : null);
  say("fault", fault?.span ? "" : fault?.message);
}

function showOutline({ fault, sketch, questions, combinations }) {
  showFault(fault);
  $("sketch").classList.toggle("outdated", Boolean(fault));
  if (fault) return;
  $("sketch").hidden = !sketch;
  if (sketch) $("sketch").src = `data:image/svg+xml,${encodeURIComponent(sketch)}`;
  $("usual").replaceChildren(new Option("…", ""), ...questions.map((each) => new Option(each)));
  listCombinations(combinations, $("combination").value);
}

function listCombinations(names, chosen) {
  const options = names.map((name) => new Option(name, name, false, name === chosen));
  $("combination").replaceChildren(new Option("Every case once", ""), ...options);
  $("combining").hidden = !names.length;
}

function showSolution(answer) {
  say("refusal", answer.fault?.message);
  say("warnings", answer.warnings.join("\n"));
  if (answer.fault?.span) showFault(answer.fault);
  setShown(answer.fault ? null : answer);
  $("solution").hidden = Boolean(answer.fault);
  if (answer.fault) return tell("");
  $("question").value ||= answer.question;
  $("solution").srcdoc = answer.html.replace("</head>", `${FONT}</head>`);
  tell(`Solved for ${answer.question}.`);
}

function setShown(answer) {
  shown = answer;
  $("solution").classList.toggle("outdated", !answer);
  $("tex").disabled = $("html").disabled = !answer;
}

function solve() {
  setShown(null);
  say("refusal", "");
  tell("");
  askSolution(request());
  if (draft) keepDraft();
}

function keepDraft() {
  draft = keep(draft, request());
  history.replaceState(null, "", location.pathname); // so that a reload opens the draft
  listModels(draft?.key ?? $("models").value);
}

function edited() {
  keepDraft();
  setShown(null);
  say("refusal", "");
  say("warnings", "");
  tell(draft ? "Edited. Solve again." : "This browser keeps no draft. Save the model yourself.");
  clearTimeout(pause);
  pause = setTimeout(() => askOutline(request()), 250);
}

function titleOf(model) {
  return /^title\s*=\s*"([^"\n]{1,60})/m.exec(model)?.[1] ?? "Model";
}

function listModels(chosen) {
  const group = (label, options) => {
    const made = Object.assign(document.createElement("optgroup"), { label });
    made.append(...options);
    return options.length ? [made] : [];
  };
  const own = drafts().map(({ key, request, saved }) => {
    return new Option(`${titleOf(request.model)} (${new Date(saved).toLocaleString()})`, key);
  });
  const topics = [...new Set(examples.map((each) => each.topic))].flatMap((topic) => {
    const listed = examples.filter((each) => each.topic === topic);
    return group(topic, listed.map((each) => new Option(each.title, each.name)));
  });
  const linked = chosen === "link" ? [new Option("From a link", "link")] : [];
  $("models").replaceChildren(...linked, ...group("Your drafts", own), ...topics);
  $("models").value = chosen;
  $("forget").hidden = !draft;
}

function open(chosen, given) {
  clearTimeout(pause);
  editor.open(given.model);
  $("question").value = given.question ?? "";
  $("method").value = methods.some(([name]) => name === given.method) ? given.method : "";
  $("unit").value = given.unit ?? "";
  $("numbers").checked = Boolean(given.numbers);
  $("second_order").checked = Boolean(given.second_order);
  listCombinations(given.combination ? [given.combination] : [], given.combination);
  listModels(chosen);
  if (chosen === examples[0].name) {
    showOutline(first.outline);
    showSolution(first.solution);
  } else {
    $("sketch").classList.add("outdated");
    askOutline(request());
    if (!given.wait) return solve();
    showSolution({ fault: {}, warnings: [] });
    tell("Ask a question of this model.");
  }
}

function choose(name) {
  const own = drafts().find((each) => each.key === name);
  draft = own ?? null;
  open(name, own?.request ?? examples.find((each) => each.name === name) ?? examples[0]);
}

function start() {
  let linked = null;
  let damage = null;
  try {
    linked = requestIn(location.hash);
  } catch (error) {
    damage = error.message;
  }
  draft = null;
  if (linked) open("link", linked);
  else choose(damage ? examples[0].name : (drafts()[0]?.key ?? examples[0].name));
  if (damage) say("refusal", damage);
}

function save(ending, text) {
  const name = titleOf(editor.text).replace(/[^\p{L}\p{N}]+/gu, "_") + ending;
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function share() {
  history.replaceState(null, "", fragmentOf(request()));
  try {
    await navigator.clipboard.writeText(location.href);
    tell("The link is copied.");
  } catch {
    tell("The link is in the address bar.");
  }
}

$("method").append(new Option("Choose for me", ""), ...methods.map(([n, t]) => new Option(t, n)));
$("asking").onsubmit = (event) => (event.preventDefault(), solve());
for (const id of ["method", "combination", "numbers", "second_order"]) $(id).onchange = solve;
$("question").oninput = $("unit").oninput = () => (($("usual").value = ""), setShown(null));
$("usual").onchange = () => $("usual").value && (($("question").value = $("usual").value), solve());
$("models").onchange = () => {
  history.replaceState(null, "", location.pathname);
  choose($("models").value);
};
$("forget").onclick = () => confirm("Delete this draft?") && (forget(draft), choose(examples[0].name));
$("stop").onclick = () => (python.stop(), tell("Stopped."));
$("tex").onclick = () => save(".tex", shown.tex);
$("html").onclick = () => save(".html", shown.html);
$("toml").onclick = () => save(".toml", editor.text);
$("share").onclick = share;
$("solution").onload = () => {
  const page = $("solution").contentDocument.documentElement;
  const fit = () => ($("solution").style.height = `${page.offsetHeight + 4}px`);
  new ResizeObserver(fit).observe(page);
};
addEventListener("hashchange", start);
start();
