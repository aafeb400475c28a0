"use strict";

/** The chosen plan beside another: their figures with the differences, and their runs with those in common faded. */
class SideBySide {
  constructor(root, front) {
    this.root = root;
    this.front = front;
    this.menu = root.querySelector("select");
    this.menu.addEventListener("change", () => this.show());
    root.addEventListener("toggle", () => this.show());
  }

  async show() {
    const own = this.front.index;
    if (Number(this.menu.value) === own) this.menu.value = this.front.facts.balanced === own ? Number(!own) : this.front.facts.balanced;
    for (const option of this.menu.options) option.disabled = Number(option.value) === own;
    this.front.viewChanged();
    if (!this.root.open) return;
    const other = Number(this.menu.value);
    const sheets = await Promise.all([own, other].map((index) => this.front.sheetOf(index)));
    if (own !== this.front.index || other !== Number(this.menu.value)) return;

    this.root.querySelector(".own").textContent = `Plan ${own}`;
    this.root.querySelector(".differences").innerHTML = this.differences(own, other, sheets[0].job).text;
    const patterns = sheets.map((sheet) => new Set(sheet.runs.map(patternKey)));
    const shared = new Set([...patterns[0]].filter((key) => patterns[1].has(key)));
    this.root.querySelector(".in-common").textContent = shared.size
      ? `They have ${counted(shared.size, "pattern")} in common, drawn pale.`
      : "They have no pattern in common.";
    const longest = Math.max(...sheets.map((sheet) => sheet.longest));
    this.root.querySelectorAll(".runs").forEach((column, side) => {
      column.querySelector("h3").textContent = `Plan ${[own, other][side]}: ${sheets[side].data.stock}`;
      sheets[side].drawDiagram(column, longest, (run) => shared.has(patternKey(run)));
    });
  }

  differences(own, other, job) {
    const { figures, plans } = this.front.facts;
    const rows = figures.map(({ name, heading, kind, maximised }) => {
      const [a, b] = [plans[own], plans[other]];
      const change = b.values[name] - a.values[name];
      const verdict = change === 0 ? "same" : change > 0 === maximised ? "better" : "worse";
      const size = kind === "length" ? job.figureText(Math.abs(change)) : Math.abs(change).toLocaleString("en", DIFFERENCE_FORMATS[kind]);
      const difference = change === 0 ? "same" : html`${change > 0 ? "+" : "−"}${size} <small>${verdict}</small>`;
      return html`<tr class="${verdict}"><th scope="row">${heading}</th><td>${a.texts[name]}</td><td>${b.texts[name]}</td><td>${difference}</td></tr>`;
    });
    const head = ["", `plan ${own}`, `plan ${other}`, `plan ${other} against ${own}`].map((text) => html`<th scope="col">${text}</th>`);
    return html`<thead><tr>${head}</tr></thead><tbody>${rows}</tbody>`;
  }
}

const TWO_PLACES = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
const DIFFERENCE_FORMATS = { cost: TWO_PLACES, percent: TWO_PLACES, own: { maximumSignificantDigits: 6 } };

function patternKey(run) {
  return `${run.stock}:${run.cuts.map(({ item, pieces }) => [item, pieces])}`;
}
