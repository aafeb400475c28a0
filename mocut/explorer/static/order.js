"use strict";

const EXAMPLE = {
  texts: {
    pieces: [
      "Part\tLength (mm)\tQty", "Threshold\t3630\t30", "Head\t3180\t36", "Sill\t2610\t38", "Jamb\t2245\t64", "Door stile\t2060\t44",
      "Mullion\t1925\t42", "Sash stile\t1565\t52", "Transom\t1390\t50", "Sash rail\t1120\t46", "Door rail\t935\t28",
    ].join("\n"),
    kerf: "4",
    min_offcut: "500",
  },
  stock: [["6000", "", ""]],
  weighed: ["open_items", "last_trim"],
};

/** The form: its values as the server takes them, and each message beside its field. */
class OrderForm {
  constructor(root) {
    this.root = root;
    this.rows = root.querySelector(".stock-rows");
    this.weighed = [...root.querySelectorAll("[name=weighed]")];
    this.fields = [...root.querySelectorAll("[name]:not([name=weighed])")];
  }

  get values() {
    const text = (field) => (field.type === "checkbox" ? (field.checked ? "on" : "") : field.value);
    return {
      texts: Object.fromEntries(this.fields.map((field) => [field.name, text(field)])),
      stock: [...this.rows.children].map((row) => [...row.querySelectorAll("input")].map((input) => input.value)),
      weighed: this.weighed.filter((box) => box.checked).map((box) => box.value),
    };
  }

  set values({ texts, stock, weighed }) {
    for (const field of this.fields) field[field.type === "checkbox" ? "checked" : "value"] = texts[field.name] ?? "";
    for (const box of this.weighed) box.checked = weighed.includes(box.value);
    this.rows.replaceChildren();
    for (const row of stock.length ? stock : [[]]) this.addStock(row);
    // A rule that is in force must not be hidden.
    for (const fold of this.root.querySelectorAll("details")) {
      fold.open ||= [...fold.querySelectorAll("input")].some((input) => (input.type === "checkbox" ? input.checked : input.value));
    }
  }

  addStock(texts = []) {
    const row = this.rows.appendChild(this.root.querySelector("template").content.firstElementChild.cloneNode(true));
    row.querySelectorAll("input").forEach((input, place) => (input.value = texts[place] ?? ""));
    return row;
  }

  removeStock(row) {
    row.remove();
    if (!this.rows.children.length) this.addStock();
    this.rows.lastElementChild.querySelector("input").focus();
  }

  /** `files` has the names of the uploads. An upload of pieces takes the place of pasted ones. */
  show(messages, { files, total, listed, listedStock }) {
    for (const message of this.root.querySelectorAll("[data-message]")) {
      const text = messages[message.dataset.message] ?? "";
      // Setting it again would have a screen reader say it again.
      if (message.textContent !== text) message.textContent = text;
      for (const field of this.root.querySelectorAll(`[aria-describedby="${message.id}"]`)) field.ariaInvalid = Boolean(text);
      if (text) message.closest("details")?.setAttribute("open", "");
    }
    for (const chip of this.root.querySelectorAll("[data-file]")) {
      chip.hidden = !(chip.dataset.file in files);
      chip.firstElementChild.textContent = files[chip.dataset.file] ?? "";
    }
    for (const field of this.root.querySelectorAll("[data-blank]")) {
      field.placeholder = (!field.value && listed[field.name]) || field.dataset.blank;
    }
    this.root.elements.pieces.hidden = "pieces" in files;
    this.root.querySelector(".listed-stock").hidden = !listedStock;
    const line = this.root.querySelector(".total");
    line.hidden = !total;
    line.firstElementChild.textContent = total;
  }

  focusFault() {
    const faults = [...this.root.querySelectorAll("[aria-invalid=true]:not(fieldset)")];
    faults.find((field) => !field.hidden)?.focus();
    this.root.querySelector(".message:not(:empty)")?.scrollIntoView({ block: "nearest" });
  }
}
