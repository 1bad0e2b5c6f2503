"use strict";
// The jump box: from a latitude and a longitude difference to the nearest printed entry.

const WORDS = {
  latitude: {{ pgettext("jump box", "latitude") | tojson }},
  difference: {{ pgettext("jump box", "longitude difference") | tojson }},
  unreadable: {{ _("Write the {name} as 18°30′15″, 18 30 15 or 18.504.") | tojson }},
  outside: {{ _("In this table the {name} runs from {low} to {high}.") | tojson }},
};

function complaint(message, fields) {
  return new RangeError(message.replace(/\{(\w+)\}/g, (_, field) => fields[field]));
}

function arcseconds(text, name) {
  const plain = text.normalize("NFKC").replace(/−/g, "-").replace(/(\d),(\d)/, "$1.$2");
  const parts = (plain.match(/\d*\.?\d+/g) || []).map(Number);
  const strange = /[^-+\d.\s°'"′″:度分秒NSEWnsew]/.test(plain);
  if (strange || !parts.length || parts.length > 3 || parts.slice(1).some((part) => part >= 60)) {
    throw complaint(WORDS.unreadable, { name });
  }
  const first = /^[^°度]*?\d\s*(["″秒]|′′|''|['′分])/.exec(plain);
  const skipped = first && parts.length < 3 && !/\d[\s:]+\d/.test(first[0]) ? (/^['′分]$/.test(first[1]) ? 1 : 2) : 0;
  const size = parts.reduce((sum, part, place) => sum + part * 60 ** (2 - place - skipped), 0);
  return /[-SWsw]/.test(plain) ? -size : size;
}

function nearest(values, wanted) {
  const gaps = values.map((value) => Math.abs(value - wanted));
  const gap = Math.min(...gaps);
  return values.length ? { index: gaps.indexOf(gap), gap } : { index: -1, gap: 0 };
}

function rowsOf({ B }) {
  return Array.isArray(B) ? B : Array.from({ length: B.count }, (_, k) => B.first + k * B.step);
}

function checkRange(values, wanted, name) {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  if (values.length && !(low <= wanted && wanted <= high)) {
    const degrees = (value) => `${+(value / 3600).toFixed(3)}°`;
    throw complaint(WORDS.outside, { name, low: degrees(low), high: degrees(high) });
  }
}

function address(form) {
  const { table, latitude, difference } = form.elements;
  const { panels } = JSON.parse(form.querySelector("script").textContent)[table.selectedIndex];
  const B = arcseconds(latitude.value, WORDS.latitude);
  const l = Math.abs(arcseconds(difference.value.trim() || "0", WORDS.difference));
  checkRange(panels.flatMap(rowsOf), B, WORDS.latitude);
  checkRange(panels.flatMap((panel) => panel.l), l, WORDS.difference);
  const [best] = panels
    .map((panel) => ({ panel, row: nearest(rowsOf(panel), B), column: nearest(panel.l, l) }))
    .sort((a, b) => a.row.gap - b.row.gap || a.column.gap - b.column.gap || a.row.index - b.row.index);
  const column = best.column.index < 0 ? "" : `?column=${best.column.index}`;
  return `${form.dataset.folder}${best.panel.file}${column}#${best.panel.id}-${best.row.index}`;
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

const column = new URLSearchParams(location.search).get("column");
const found = document.getElementById(location.hash.slice(1))?.querySelectorAll("td")[column];
found?.classList.add("found");
addEventListener("load", () => found?.scrollIntoView({ block: "center", inline: "center" }));
