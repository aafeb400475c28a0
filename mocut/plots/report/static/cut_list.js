"use strict";

// The CSV that mocut.io.cut_list writes. Only the rows of cuts are made here, and all of a user's text comes ready.

const MOST_ROWS_PER_ITEM = 100;

function cutListCsv({ job, runs, data }) {
  const length = (steps) => {
    const text = job.text(steps);
    // A spreadsheet takes 3/4 for a date, and 0 3/4 for a number.
    if (/^\d+\/\d+$/.test(text)) return `0 ${text}`;
    return text.includes('"') ? `"${text.replace('"', '""')}"` : text;
  };
  const rows = [];
  for (const run of runs) {
    const stock = job.stock[run.stock];
    const start = [run.number, run.count, run.count === 1 ? run.firstBar : `${run.firstBar} to ${run.lastBar}`, length(stock.length), stock.field];
    for (const cut of run.cuts) {
      const together = cut.pieces > MOST_ROWS_PER_ITEM ? cut.pieces : 1;
      for (let last = together - 1; last < cut.pieces; last += together) {
        const piece = [job.items[cut.item].field, length(cut.length), together, length(cut.start + cut.length + last * cut.pitch)];
        rows.push([...start, ...piece, null, null, extraPieces(cut, last, together) || null, run.bundles]);
      }
    }
    rows.at(-1).splice(-4, 2, length(run.offcut), run.kept ? "keep" : null);
  }
  const used = data.csv.header.map((_, column) => rows.some((row) => row[column] !== null));
  const text = [data.csv.header, ...rows].map((row) => `${row.filter((_, column) => used[column])}\r\n`).join("") + data.csv.after;
  // Excel needs the byte-order mark to see UTF-8.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}
