// Sorts, filters and pages the table of runs. Values only ever enter the page as text.
"use strict";
const PAGE = 25;
const byId = (id) => document.getElementById(id);
const lines = JSON.parse(byId("run-lines").textContent);
const headers = Array.from(document.querySelectorAll("#runs th"));
const collator = new Intl.Collator("en", { numeric: true });
let start = 0;

function text(value, column) {
  if (typeof value !== "number") return value ?? "-";
  const name = headers[column].textContent;
  if (name === "gap" || name === "covered share") return (100 * value).toFixed(2) + "%";
  return name === "seconds" ? value.toFixed(3) : String(Number(value.toPrecision(9)));
}

function show() {
  const words = byId("filter").value.toLowerCase().split(" ").filter(Boolean);
  const kept = lines.filter((line) => words.every((word) => line.join(" ").toLowerCase().includes(word)));
  const body = document.querySelector("#runs tbody");
  body.replaceChildren();
  for (const line of kept.slice(start, start + PAGE)) {
    const row = body.insertRow();
    line.forEach((value, column) => {
      const cell = row.insertCell();
      cell.textContent = cell.title = text(value, column);
      if (typeof value !== "string") cell.className = headers[column].className = "n";
    });
  }
  const end = Math.min(start + PAGE, kept.length);
  byId("position").textContent = `${Math.min(start + 1, end)}-${end} of ${kept.length}`;
  byId("previous").disabled = start === 0;
  byId("next").disabled = end === kept.length;
}

function sortBy(column) {
  const sign = headers[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
  headers.forEach((header) => header.removeAttribute("aria-sort"));
  headers[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  lines.sort((first, second) => {
    const a = first[column], b = second[column];
    // A missing value goes last in either direction.
    if (a === null || b === null) return (a === null) - (b === null);
    return sign * (typeof a === "number" ? a - b : collator.compare(a, b));
  });
  turnTo(0);
}

function turnTo(line) {
  start = line;
  show();
}

headers.forEach((header, column) => header.addEventListener("click", () => sortBy(column)));
byId("filter").addEventListener("input", () => turnTo(0));
byId("previous").addEventListener("click", () => turnTo(start - PAGE));
byId("next").addEventListener("click", () => turnTo(start + PAGE));
show();
