"use strict";
// The jump box: from a latitude and a longitude difference to the nearest printed entry.

const WORDS = {
  latitude: {{ pgettext("jump box", "latitude") | tojson }},
  difference: {{ pgettext("jump box", "longitude difference") | tojson }},
  unreadable: {{ _("Write the {name} as 18°30′15″, 18 30 15 or 18.504.") | tojson }},
  outside: {{ _("In this table the {name} runs from {low} to {high}.") | tojson }},
  notListed: {{ _("The {name} {asked} is not in the table; the nearest is {nearest}.") | tojson }},
  west: {{ _("You asked for a place west of the meridian; the table lists the east.") | tojson }},
  restored: {{ _("The page leaves out the digits in red; the whole entry is {entry}.") | tojson }},
};

function filled(message, fields) {
  return message.replace(/\{(\w+)\}/g, (_, field) => fields[field]);
}

// What keyboards, word processors and Chinese input methods put for the marks of an angle.
function withPlainMarks(text) {
  const marked = text
    .replace(/[º˚ᵒ∘度]/g, "°")
    .replace(/[“”″＂秒]|[’‘′'´`＇]{2}/g, '"')
    .replace(/[’‘′´`＇分]/g, "'")
    .normalize("NFKC")
    .replace(/[−–—]/g, "-");
  // A Chinese full stop looks like a degree sign, and stands on the key of the decimal point.
  const isDegreeSign = /^[^°]*?\d。(\s*$|\s*[\d.。]+\s*')/.test(marked) && !marked.includes("°");
  return (isDegreeSign ? marked.replace("。", "°") : marked).replace(/。|(?<=\d),(?=\d)/g, ".");
}

function arcseconds(text, name) {
  const plain = withPlainMarks(text);
  const parts = [...plain.matchAll(/(\d*\.?\d+)\s*([°'"]?)/g)];
  const strange = /[^-+\d.\s°'":NSEWnsew]|\.\d*\./.test(plain);
  let size = 0;
  let place = -1; // 0 for degrees, 1 for minutes and 2 for seconds.
  for (const [index, [, digits, mark]] of parts.entries()) {
    const next = mark ? `°'"`.indexOf(mark) : place + 1;
    if (next <= place || next > 2 || (index && Number(digits) >= 60)) size = NaN;
    place = next;
    size += Number(digits) * 60 ** (2 - place);
  }
  if (strange || !parts.length || Number.isNaN(size)) {
    throw new RangeError(filled(WORDS.unreadable, { name }));
  }
  const rounded = Math.round(size * 1000) / 1000;
  return /[-SWsw]/.test(plain) ? -rounded : rounded;
}

function angleText(arcsec) {
  const size = Math.abs(arcsec);
  const [minutes, seconds] = [Math.floor(size / 60) % 60, Number((size % 60).toFixed(3))];
  const padded = (value) => (value < 10 ? `0${value}` : value);
  const sign = arcsec < 0 ? "−" : "";
  return `${sign}${Math.floor(size / 3600)}°${padded(minutes)}′${seconds ? `${padded(seconds)}″` : ""}`;
}

function nearest(values, wanted) {
  const gaps = values.map((value) => Math.abs(value - wanted));
  const gap = Math.min(...gaps);
  const index = gaps.indexOf(gap);
  return values.length ? { index, gap, value: values[index] } : { index: -1, gap: 0 };
}

function rowsOf({ B }) {
  return Array.isArray(B) ? B : Array.from({ length: B.count }, (_, k) => B.first + k * B.step);
}

function checkRange(values, wanted, name) {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  if (values.length && !(low <= wanted && wanted <= high)) {
    const degrees = (value) => (value % 3600 ? angleText(value) : `${value / 3600}°`);
    throw new RangeError(filled(WORDS.outside, { name, low: degrees(low), high: degrees(high) }));
  }
}

// The address says what was asked for and what was found, for the page to tell them apart.
function address(form) {
  const { table, latitude, difference } = form.elements;
  const { panels } = JSON.parse(form.querySelector("script").textContent)[table.selectedIndex];
  const B = arcseconds(latitude.value, WORDS.latitude);
  const l = arcseconds(difference.value.trim() || "0", WORDS.difference);
  checkRange(panels.flatMap(rowsOf), B, WORDS.latitude);
  checkRange(panels.flatMap((panel) => panel.l), Math.abs(l), WORDS.difference);
  const [{ panel, row, column }] = panels
    .map((panel) => ({ panel, row: nearest(rowsOf(panel), B), column: nearest(panel.l, Math.abs(l)) }))
    .sort((a, b) => a.row.gap - b.row.gap || a.column.gap - b.column.gap || a.row.index - b.row.index);
  const across = column.index < 0 ? {} : { column: column.index, l, nearest_l: column.value };
  const query = new URLSearchParams({ B, nearest_B: row.value, ...across });
  return `${form.dataset.folder}${panel.file}?${query}#${panel.id}-${row.index}`;
}

for (const form of document.querySelectorAll("form.jump")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    try {
      form.querySelector("output").value = "";
      location.href = address(form);
    } catch (error) {
      form.querySelector("output").value = error.message;
    }
  });
}

// Shows a cell whole, with the digits that its page leaves out in another colour.
function restoreDigits(cell) {
  const { whole } = cell.dataset;
  const printed = whole.endsWith(cell.textContent) ? cell.textContent : "";
  const leftOut = document.createElement("ins");
  leftOut.textContent = whole.slice(0, whole.length - printed.length);
  cell.replaceChildren(leftOut, printed);
}

function remarks(query, cell) {
  const found = [];
  for (const [key, name] of [["B", WORDS.latitude], ["l", WORDS.difference]]) {
    const [asked, listed] = [key, `nearest_${key}`].map((field) => Math.abs(Number(query.get(field))));
    if (Math.abs(asked - listed) > 0.001) {
      found.push(filled(WORDS.notListed, { name, asked: angleText(asked), nearest: angleText(listed) }));
    }
  }
  if (Number(query.get("l")) < 0) found.push(WORDS.west);
  if (cell?.dataset.whole) found.push(filled(WORDS.restored, { entry: cell.dataset.whole }));
  return found;
}

function arrive() {
  const query = new URLSearchParams(location.search);
  const row = document.getElementById(location.hash.slice(1));
  if (!row?.matches("tr")) return;
  const cell = row.querySelectorAll("td")[query.get("column")];
  cell?.classList.add("found");
  if (cell?.dataset.whole) restoreDigits(cell);
  document.querySelector(".arrival").textContent = remarks(query, cell).join(" ");
  addEventListener("load", () => cell?.scrollIntoView({ block: "center", inline: "center" }));
}

arrive();
