"use strict";
// The desk of the report. Its decisions have the form that report/decision_file.py reads.
const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const words = JSON.parse($("words").textContent);
const { questions } = data;
const TEXTS = ["source", "file", "pixels", "row", "column", "read", "answer", "text", "time"];
const STORE = `tablegen ${data.id} `;

const keyOf = (cell) => JSON.stringify([cell.pixels, cell.centre, cell.row, cell.column, cell.read]);
const keys = questions.map((question) => keyOf(question.cell));
const numbers = new Map(keys.map((key, number) => [key, number]));
const shownAt = questions.map(() => []);
for (const element of document.querySelectorAll("[data-question]")) {
  shownAt[element.dataset.question].push(element);
}

const decisions = new Map();
const history = [];
let current = 0; // One past the last question is the closing screen.
let isSaved = true;

// Decisions

const isValid = (decision) =>
  TEXTS.every((name) => typeof decision?.[name] === "string") &&
  ["typed", "confirmed", "illegible"].includes(decision.answer) &&
  (decision.answer === "illegible" || decision.text.trim() !== "") &&
  Array.isArray(decision.centre) &&
  [0, 2].includes(decision.centre.length) &&
  decision.centre.every((part) => typeof part === "number" && part > -1 && part < 2);

const isNewest = (decision) => !(decisions.get(keyOf(decision))?.time > decision.time);

function remember(key, decision) {
  if (decision) decisions.set(key, decision);
  else decisions.delete(key);
  for (const element of shownAt[numbers.get(key)] ?? []) {
    element.classList.toggle("decided", Boolean(decision));
  }
}

// The browser may refuse its storage, or have no room in it.
function withStorage(use) {
  try {
    use(localStorage);
  } catch {
    $("forgetful").hidden = false;
  }
}

function setSaved(is) {
  isSaved = is;
  withStorage((storage) => storage.setItem(`${STORE}saved`, is));
}

function store(key, decision) {
  remember(key, decision);
  setSaved(false);
  withStorage((storage) => {
    if (decision) storage.setItem(STORE + key, JSON.stringify(decision));
    else storage.removeItem(STORE + key);
  });
}

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function recall() {
  for (const key of [...decisions.keys()]) remember(key, null);
  const take = (decision) => isNewest(decision) && remember(keyOf(decision), decision);
  data.decisions.forEach(take);
  withStorage((storage) => {
    isSaved = storage.getItem(`${STORE}saved`) !== "false";
    const own = Object.keys(storage).filter((name) => name.startsWith(STORE));
    own.map((name) => parsed(storage.getItem(name))).filter(isValid).forEach(take);
  });
}

// One step, which Undo takes back whole.
function change(made) {
  history.push({ at: current, before: made.map((one) => [keyOf(one), decisions.get(keyOf(one))]) });
  for (const decision of made) store(keyOf(decision), decision);
}

const isOpen = (number) => !decisions.has(keys[number]);

function nextOpen(from) {
  for (let step = 0; step < questions.length; step++) {
    if (isOpen((from + step) % questions.length)) return (from + step) % questions.length;
  }
  return questions.length;
}

// What is shown

// The words as nodes, so that no text is ever taken for markup.
function phrase(name, values = {}) {
  return words[name].split(/\{(\w+)\}/).flatMap((part, index) => (index % 2 ? values[part] : part));
}

const digitsOf = (text) => text.normalize("NFKC").replace(/\D/g, "");
const signsOf = (text) => text.normalize("NFKC").replace(/[^-−–]/g, "").length;

// A figure, with those digits marked that differ from the other's, counting from the right.
function figure(text, other = "") {
  const element = document.createElement("bdi");
  const theirs = digitsOf(other);
  let index = theirs.length - digitsOf(text).length;
  for (const character of text) {
    const digit = digitsOf(character);
    const differs = digit !== "" && index++ >= 0 && digit !== theirs[index - 1];
    const mark = Object.assign(document.createElement("mark"), { textContent: character });
    element.append(differs ? mark : character);
  }
  return element;
}

function cellName({ cell }) {
  return phrase(cell.row && cell.column ? "cell" : cell.row ? "label" : "head", cell).join("");
}

function outcome(question, { answer, text }) {
  if (answer !== "typed") return answer;
  const [typed, computed] = [text, question.computed].map((t) => digitsOf(t).replace(/^0+/, ""));
  if (typed === computed) return signsOf(text) === signsOf(question.computed) ? "agrees" : "differs";
  return computed.endsWith(digitsOf(text)) ? "ends" : "differs";
}

function say(name, values) {
  $("said").className = name ?? "";
  $("said").replaceChildren(...(name ? phrase(name, values) : []));
}

function sayAnswer(number) {
  const [question, decision] = [questions[number], decisions.get(keys[number])];
  if (!decision) return say();
  say(outcome(question, decision), {
    where: cellName(question),
    text: figure(decision.text, question.computed),
    computed: figure(question.computed, decision.text),
  });
}

function showProgress() {
  const done = questions.filter((_, number) => !isOpen(number)).length;
  Object.assign(document.querySelector("progress"), { max: questions.length, value: done });
  const count = phrase("count", { done, all: questions.length }).join("");
  $("count").textContent = isSaved ? count : `${count} · ${words.unsaved}`;
}

// Where the cell's place is not known, the whole page stands in for its crop.
function showPicture(number) {
  const row = shownAt[number].find((element) => element.matches("tr"));
  const crop = row?.querySelector(".crop");
  const picture = crop ?? row?.closest("section").querySelector(".scan img");
  const view = $("crop").parentElement;
  view.classList.toggle("whole", !crop);
  view.style.setProperty("--cell", crop?.style.getPropertyValue("--cell") ?? "");
  $("crop").src = picture?.src ?? "";
}

function show(number, { focus = true } = {}) {
  current = number;
  const question = questions[number];
  $("asking").hidden = $("illegible").disabled = !question;
  $("finished").hidden = Boolean(question);
  showProgress();
  if (question) {
    const { printed, computed, is_finding: isFinding, cell } = question;
    const decision = decisions.get(keys[number]);
    const kind = isFinding ? words.finding : words.review;
    const place = [`${number + 1}. ${kind}`, cell.source, question.title, cellName(question)];
    $("where").textContent = place.join(" · ");
    const both = { printed: figure(printed, computed), computed: figure(computed, printed) };
    $("claim").replaceChildren(...(isFinding ? phrase("claim", both) : []));
    $("prompt").textContent = isFinding ? words.typeOrConfirm : words.type;
    $("answer").value = decision?.answer === "typed" ? decision.text : "";
    $("answer").defaultValue = $("answer").value;
    showButton();
    showPicture(number);
  }
  if (focus) {
    (question ? $("answer") : $("save")).focus({ preventScroll: true });
    if (question) $("answer").select();
  }
}

function showButton() {
  const confirms = questions[current].is_finding && !$("answer").value.trim();
  $("enter").textContent = confirms ? words.confirm : words.enter;
}

// What the reader does

function decide(answer, text) {
  const number = current;
  // Later than the decision that it replaces, even if that came from a clock that is ahead.
  const earlier = Date.parse(decisions.get(keys[number])?.time) || 0;
  const time = new Date(Math.max(Date.now(), earlier + 1)).toISOString();
  change([{ ...questions[number].cell, answer, text, time }]);
  show(nextOpen(number + 1));
  sayAnswer(number);
}

function submit() {
  // A Chinese keyboard gives full-width digits, and its own full stop.
  const narrow = (character) => String.fromCharCode(character.charCodeAt(0) - 0xfee0);
  const text = $("answer").value.replace(/[！-～]/g, narrow).replaceAll("。", ".").trim();
  if (text === "?") decide("illegible", "");
  else if (!text && questions[current].is_finding) decide("confirmed", questions[current].printed);
  else if (/\d/.test(text) && !text.includes("?")) decide("typed", text);
  else say("noFigure");
}

function go(number) {
  show(number < questions.length ? Math.max(number, 0) : nextOpen(0));
  sayAnswer(current);
}

// To the cell just answered, if the desk has leapt from there over others that were decided.
function back() {
  const last = history.at(-1)?.at;
  go(last < questions.length && nextOpen(last + 1) === current && last !== current ? last : current - 1);
}

function undo() {
  const step = history.pop();
  for (const [key, decision] of step?.before ?? []) store(key, decision);
  show(step?.at ?? current);
  say(step ? "undone" : "nothingToUndo");
}

function save() {
  const lines = [...decisions.values()].map((decision) => JSON.stringify(decision)).join(",\n");
  const text = `{"tablegen": "decisions", "format": ${data.format}, "decisions": [\n${lines}\n]}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: "decisions.json" }).click();
  setSaved(true);
  show(current, { focus: false });
  say("saved", { n: decisions.size });
}

async function load(file) {
  const content = parsed(await file.text().catch(() => ""));
  const { name } = file;
  if (content?.tablegen === "decisions" && content.format > data.format) return say("later", { name });
  const all = content?.tablegen === "decisions" && content.format === data.format && content.decisions;
  if (!Array.isArray(all) || !all.every(isValid)) return say("damaged", { name });
  const taken = all.filter(isNewest);
  const n = taken.filter((decision) => numbers.has(keyOf(decision))).length;
  change(taken);
  show(nextOpen(0));
  say("loaded", { name, n, older: all.length - taken.length, others: taken.length - n });
}

const actions = {
  illegible: () => current < questions.length && decide("illegible", ""),
  back,
  skip: () => go(current + 1),
  undo,
  save,
  load: () => $("file").click(),
};
for (const [id, action] of Object.entries(actions)) $(id).addEventListener("click", action);

document.addEventListener("keydown", (event) => {
  if (event.isComposing || event.altKey) return;
  const atDesk = $("desk").contains(event.target);
  const isTyping = event.target === $("answer") && $("answer").value !== $("answer").defaultValue;
  const command = { s: "save", o: "load", z: atDesk && !isTyping && "undo" };
  const plain = { "?": "illegible", ArrowUp: "back", ArrowDown: "skip" };
  const name = event.ctrlKey || event.metaKey ? command[event.key.toLowerCase()] : atDesk && plain[event.key];
  // A key that is held down must not answer for cells that nobody has seen.
  const isHeld = event.repeat && atDesk && !event.key.startsWith("Arrow");
  if (name || (isHeld && event.key === "Enter")) event.preventDefault();
  if (name && !isHeld) actions[name]();
});
$("answer").form.addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
$("answer").addEventListener("input", showButton);
$("file").addEventListener("change", async () => {
  if ($("file").files.length) await load($("file").files[0]);
  $("file").value = "";
});
document.querySelector("main").addEventListener("click", (event) => {
  const row = event.target.closest(".crop")?.closest("[data-question]");
  if (!row) return;
  go(Number(row.dataset.question));
  $("desk").scrollIntoView();
});
addEventListener("storage", () => {
  recall();
  showProgress();
});
addEventListener("beforeunload", (event) => {
  if (!isSaved && !$("forgetful").hidden) event.preventDefault();
});

recall();
document.documentElement.classList.add("working");
$("desk").hidden = false;
show(nextOpen(0), { focus: !location.hash });
