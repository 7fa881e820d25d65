// Sliders, choices and checkboxes. Each maker returns its inputs and a way to show a value.

function slider(control, change, { decimalMark, words }) {
  const { low, high, step } = control;
  const format = (value) => `${Number(value.toPrecision(6))}`.replace(".", decimalMark);
  const range = html("input", { type: "range", min: low, max: high, step });
  const box = html("input", { type: "text", inputMode: "decimal", className: "mk-number" });
  box.title = words.range.replace("{low}", format(low)).replace("{high}", format(high));
  let current;
  let typing = false;
  const show = (value) => {
    current = value;
    range.value = value;
    if (!typing) box.value = format(value);
  };
  range.oninput = () => {
    show(range.valueAsNumber);
    change(current);
  };
  box.oninput = () => {
    typing = true;
    box.setCustomValidity("");
  };
  box.onblur = () => (typing = false);
  box.onchange = () => {
    const typed = Number(box.value.replace(",", ".").replace("−", "-").replace(/\s/g, "") || NaN);
    typing = false;
    show(Number.isFinite(typed) ? clamp(typed, low, high) : current);
    if (typed !== current) {
      box.setCustomValidity(box.title);
      box.reportValidity();
    }
    change(current);
  };
  return { inputs: [range, box, html("span", { className: "mk-unit" }, control.unit)], show };
}

function choice(control, change) {
  const select = html("select", {}, ...control.options.map((name) => html("option", {}, name)));
  select.onchange = () => change(select.selectedIndex);
  return { inputs: [select], show: (index) => (select.selectedIndex = index) };
}

function checkbox(control, change) {
  const box = html("input", { type: "checkbox" });
  box.onchange = () => change(box.checked);
  return { inputs: [box], show: (value) => (box.checked = value) };
}

function stepper(control, change, { words }) {
  let [step, count] = [1, 1];
  const go = (wanted) => {
    show(clamp(wanted, 1, count), count);
    change(step);
  };
  const back = button(`‹ ${words.back}`, () => go(step - 1), "mk-back");
  const next = button(`${words.next} ›`, () => go(step + 1), "mk-next");
  const range = html("input", { type: "range", min: 1, step: 1 });
  range.oninput = () => go(range.valueAsNumber);
  const place = html("span", { className: "mk-step", role: "status" });
  const show = (value, last) => {
    [step, count] = [value, last];
    Object.assign(range, { max: count, value: step });
    place.textContent = `${step} / ${count}`;
    back.ariaDisabled = step === 1;
    next.ariaDisabled = step === count;
  };
  return { inputs: [back, next, range, place], show };
}

function button(label, onclick, className = "") {
  return html("button", { type: "button", onclick, className }, ...richText(label));
}

/** All controls of an explorer. `ask` sends a request to Python. */
class Controls {
  constructor(setup, ask) {
    const grid = html("div", { className: "mk-grid" });
    const strip = html("div", { className: "mk-strip" });
    this.rows = setup.controls.map((control) => {
      const { name, kind } = control;
      const change = (value) => ask({ set: { [name]: value } });
      const { inputs, show } = { slider, stepper, choice, checkbox }[kind](control, change, setup);
      const label = html("span", { className: "mk-label" }, ...richText(control.label));
      const row = html(inputs.length > 1 ? "div" : "label", { className: `mk-control mk-${kind}` });
      row.append(label, ...inputs);
      row.dataset.name = name;
      for (const input of row.querySelectorAll("input, select")) input.ariaLabel = label.textContent;
      (kind === "checkbox" ? strip : grid).append(row);
      return { name, row, show };
    });
    strip.append(...setup.buttons.map((label, press) => button(label, () => ask({ press }))));
    this.element = html("div", { className: "mk-controls" }, grid, strip);
  }

  show(values, hidden, counts) {
    for (const { name, row, show } of this.rows) {
      show(values[name], counts[name]);
      row.hidden = hidden.includes(name);
    }
  }
}
