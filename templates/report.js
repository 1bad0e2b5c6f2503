"use strict";
// The desk of the report. Its decisions have the form that report/decision_file.py reads.
{% include "report-answers.js" %}

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const words = JSON.parse($("words").textContent);
const { questions } = data;
const readAnswer = answerReader(data.rules);
// A second tap or keystroke within so long is part of the first, and no answer for the next cell.
const GLANCE_MS = 600;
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
let movedOnAt = -Infinity;
let awaitsEnter = false; // The last answer needed no Enter, but the hand may add one.
let showsWholePage = false;

// Decisions

const isValid = (decision) =>
  TEXTS.every((name) => typeof decision?.[name] === "string") &&
  Object.hasOwn(data.formats, decision.answer) &&
  (!["typed", "confirmed"].includes(decision.answer) || decision.text.trim() !== "") &&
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

const cellName = ({ kind, cell }) => phrase(kind, cell).join("");

// The verdict that the next run will give, and the figure that it will record.
function outcome(question, { answer, text }) {
  return answer === "typed" ? readAnswer(text, question.form) : { verdict: answer, figure: text };
}

function say(name, values) {
  $("said").className = name ?? "";
  $("said").replaceChildren(...(name ? phrase(name, values) : []));
}

function sayAnswer(number) {
  const [question, decision] = [questions[number], decisions.get(keys[number])];
  if (!decision) return say();
  const { verdict, figure: recorded } = outcome(question, decision);
  say(verdict, {
    where: cellName(question),
    figure: verdict === "agrees" ? figure(question.computed) : figure(recorded, question.computed),
    computed: figure(question.computed, recorded),
  });
}

function showProgress() {
  const done = questions.filter((_, number) => !isOpen(number)).length;
  Object.assign(document.querySelector("progress"), { max: questions.length, value: done });
  const count = phrase("count", { done, all: questions.length }).join("");
  $("count").textContent = isSaved ? count : `${count} · ${words.unsaved}`;
}

// Where the cell's place is not known, the whole page stands in for its crop.
function showPicture() {
  const row = shownAt[current].find((element) => element.matches("tr"));
  const crop = row?.querySelector(".crop");
  const isWhole = showsWholePage || !crop;
  $("close").hidden = isWhole;
  $("whole").hidden = !isWhole;
  $("zoom").setAttribute("aria-pressed", isWhole);
  if (isWhole) return showOnPage(row?.closest("section").querySelector(".scan img"), questions[current].frame);
  $("close").style.setProperty("--cell", crop.style.getPropertyValue("--cell"));
  $("crop").src = crop.src;
}

function showOnPage(page, [left, top, right, bottom]) {
  const [picture, frame] = $("whole").firstElementChild.children;
  for (const name of ["src", "width", "height"]) picture.setAttribute(name, page?.getAttribute(name) ?? "");
  frame.hidden = left === undefined;
  const sides = { left, top, width: right - left, height: bottom - top };
  for (const [name, share] of Object.entries(sides)) frame.style[name] = `${100 * share}%`;
  $("whole").scrollTop = frame.offsetTop - $("whole").clientHeight / 2;
}

function showQuestion(question) {
  const { printed, computed, confirmation, cell } = question;
  const decision = decisions.get(keys[current]);
  const kind = confirmation ? words.finding : words.review;
  $("where").textContent = [`${current + 1}. ${kind}`, cell.source, question.title, cellName(question)].join(" · ");
  const both = { printed: figure(printed, computed), computed: figure(computed, printed) };
  $("claim").replaceChildren(...(confirmation ? phrase("claim", both) : []));
  $("prompt").textContent = confirmation ? words.typeOrConfirm : words.type;
  $("answer").value = $("answer").defaultValue = decision?.answer === "typed" ? decision.text : "";
  showButton();
  showPicture();
}

function show(number, { focus = true } = {}) {
  current = number;
  awaitsEnter = false;
  const question = questions[number];
  $("asking").hidden = $("illegible").disabled = $("misplaced").disabled = $("zoom").disabled = !question;
  $("finished").hidden = Boolean(question);
  showProgress();
  if (question) showQuestion(question);
  if (focus) {
    (question ? $("answer") : $("save")).focus({ preventScroll: true });
    if (question) $("answer").select();
  }
}

function showButton() {
  const confirms = questions[current].confirmation && !$("answer").value.trim();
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
  movedOnAt = performance.now();
}

// An answer of one keystroke or tap counts only for a cell that is in view, and has been for a moment.
function decideAtAStroke(answer, text = "") {
  if (current === questions.length) return;
  const { top, bottom } = $($("close").hidden ? "whole" : "close").getBoundingClientRect();
  const isInView = bottom > 0 && (top + bottom) / 2 < innerHeight;
  if (isInView && performance.now() - movedOnAt >= GLANCE_MS) return decide(answer, text);
  if (!isInView) $("desk").scrollIntoView();
  movedOnAt = performance.now();
  $("answer").focus({ preventScroll: true });
  say("tooSoon");
}

function answerByKey(answer) {
  decideAtAStroke(answer);
  awaitsEnter = true;
}

const isTyping = () => current < questions.length && $("answer").value !== $("answer").defaultValue;

function submit() {
  // A Chinese keyboard gives full-width digits, and its own full stop.
  const narrow = (character) => String.fromCharCode(character.charCodeAt(0) - 0xfee0);
  const text = $("answer").value.replace(/[！-～]/g, narrow).replaceAll("。", ".").trim();
  const { confirmation, kind, form } = questions[current];
  const isFigure = /[0-9∞¼-¾⅐-⅞]/.test(text) || kind !== "cell" || !form;
  if (!text && awaitsEnter) awaitsEnter = false;
  else if (!text && confirmation) decideAtAStroke(confirmation.answer, confirmation.text);
  else if (text === "?") decide("illegible", "");
  else if (text === "!") decide("misplaced", "");
  else if (text && isFigure && !text.includes("?")) decide("typed", text);
  else say("noFigure");
}

function go(number) {
  movedOnAt = -Infinity;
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
  const format = [...decisions.values()].reduce((most, { answer }) => Math.max(most, data.formats[answer]), 1);
  const text = `{"tablegen": "decisions", "format": ${format}, "decisions": [\n${lines}\n]}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: "decisions.json" }).click();
  setSaved(true);
  showProgress();
  say("saved", { n: decisions.size });
  if (isTyping()) $("said").append(" ", words.stillTyping);
}

async function load(file) {
  const content = parsed(await file.text().catch(() => ""));
  const { name } = file;
  const formats = Object.values(data.formats);
  if (content?.tablegen === "decisions" && content.format > Math.max(...formats)) return say("later", { name });
  const all = content?.tablegen === "decisions" && formats.includes(content.format) && content.decisions;
  if (!Array.isArray(all) || !all.every(isValid)) return say("damaged", { name });
  const taken = all.filter(isNewest);
  const n = taken.filter((decision) => numbers.has(keyOf(decision))).length;
  change(taken);
  show(nextOpen(0));
  say("loaded", { name, n, older: all.length - taken.length, others: taken.length - n });
}

function zoom() {
  if (current === questions.length) return;
  showsWholePage = !showsWholePage;
  showPicture();
  $("answer").focus({ preventScroll: true });
}

const actions = {
  illegible: () => decideAtAStroke("illegible"),
  misplaced: () => decideAtAStroke("misplaced"),
  zoom,
  back,
  skip: () => go(current + 1),
  undo,
  save,
  load: () => $("file").click(),
};
for (const [id, action] of Object.entries(actions)) $(id).addEventListener("click", action);

function actionOf(event) {
  const atDesk = $("desk").contains(event.target);
  // AltGr, which some keyboards need for # and ?, comes as Ctrl and Alt together.
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    return { s: save, o: actions.load, z: atDesk && !isTyping() && undo }[event.key.toLowerCase()];
  }
  if (!atDesk || (event.altKey && event.key.length > 1)) return null;
  // Within a figure, a ? is a doubtful digit and no answer.
  const answers = { "?": () => answerByKey("illegible"), "!": () => answerByKey("misplaced") };
  const isMidFigure = isTyping() && $("answer").value.trim() !== "";
  return { ArrowUp: back, ArrowDown: actions.skip, "#": zoom, ...(isMidFigure ? {} : answers) }[event.key];
}

document.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const action = actionOf(event);
  // A key that is held down must not answer for cells that nobody has seen.
  const isHeld = event.repeat && $("desk").contains(event.target) && !event.key.startsWith("Arrow");
  if (action || (isHeld && event.key === "Enter")) event.preventDefault();
  if (action && !isHeld) action();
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
